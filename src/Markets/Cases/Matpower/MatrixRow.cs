using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Matpower;

/// <summary>A row of one of a case's matrices, whose cells are found by MATPOWER's names for the columns.</summary>
internal sealed record MatrixRow(Matrix Matrix, int Index, Place Place)
{
    public double this[string column] => Matrix[Index, Columns.Numbers[column] - 1] is var cell && !double.IsNaN(cell)
        ? cell
        : throw new InputException(Place, $"{column} is not a number in this row. Give it a value.");

    /// <summary>A cell, or zero where the matrix is too narrow to have that column.</summary>
    public double Optional(string column) => Columns.Numbers[column] <= Matrix.Columns ? this[column] : 0;

    /// <summary>The cells from a column to the end of the row.</summary>
    public double[] From(string column) =>
        Matrix.Cells[((Index * Matrix.Columns) + Columns.Numbers[column] - 1)..((Index + 1) * Matrix.Columns)];
}
