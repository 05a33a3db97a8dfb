namespace BidLab.Markets.Cases.Matpower;

/// <summary>What a MATLAB expression gives.</summary>
internal abstract record Value;

/// <summary>A quoted text, or the texts of a cell array.</summary>
internal sealed record Texts(IReadOnlyList<string> Items) : Value;

/// <summary>Numbers, row after row.</summary>
internal sealed record Matrix(int Rows, int Columns, double[] Cells) : Value
{
    /// <summary>The line of the file on which each row was written, if it was.</summary>
    public IReadOnlyList<int> RowLines { get; init; } = [];

    public bool IsScalar => Cells.Length == 1;

    public double this[int row, int column] => Cells[(row * Columns) + column];

    public static Matrix Scalar(double number) => new(1, 1, [number]);

    /// <summary>A cell by its position. A scalar stands for a matrix that is full of it.</summary>
    public double Broadcast(int cell) => Cells[IsScalar ? 0 : cell];

    public Matrix Map(Func<double, double> change) => this with { Cells = [.. Cells.Select(change)] };
}
