using System.Globalization;

namespace BidLab.Environments.Results;

/// <summary>A tidy table of one run. A cell is a string, a number or null.</summary>
/// <param name="name">The name of its CSV file, in lower case with hyphens.</param>
/// <param name="columns">Snake-case names that end in their unit where they have one.</param>
public sealed class ResultTable(string name, params IReadOnlyList<string> columns)
{
    private readonly List<ResultRow> _rows = [];

    /// <summary>The name of its CSV file.</summary>
    public string Name => name;

    /// <summary>The names of its columns.</summary>
    public IReadOnlyList<string> Columns => columns;

    /// <summary>Its rows, in the order added.</summary>
    public IReadOnlyList<ResultRow> Rows => _rows;

    /// <summary>Adds a row with one cell per column.</summary>
    public void Add(params object?[] cells)
    {
        if (cells.Length != columns.Count)
        {
            throw new ArgumentException($"A row of '{name}' needs {columns.Count} cells.", nameof(cells));
        }

        _rows.Add(new ResultRow(this, [.. cells.Select(Cell)]));
    }

    internal int IndexOf(string column)
    {
        for (var i = 0; i < columns.Count; i++)
        {
            if (columns[i] == column)
            {
                return i;
            }
        }

        throw new ArgumentException($"The table '{name}' has no column '{column}'.", nameof(column));
    }

    private static object? Cell(object? value) =>
        value is null or string ? value : Convert.ToDouble(value, CultureInfo.InvariantCulture);
}

/// <summary>A row of a <see cref="ResultTable"/>.</summary>
public sealed class ResultRow
{
    private readonly ResultTable _table;

    internal ResultRow(ResultTable table, IReadOnlyList<object?> cells)
    {
        _table = table;
        Cells = cells;
    }

    /// <summary>Strings, doubles and nulls, in the order of the columns.</summary>
    public IReadOnlyList<object?> Cells { get; }

    /// <summary>A cell as a number; not a number if it is empty.</summary>
    public double Number(string column) => Cells[_table.IndexOf(column)] as double? ?? double.NaN;

    /// <summary>A cell as text.</summary>
    public string Text(string column) =>
        Convert.ToString(Cells[_table.IndexOf(column)], CultureInfo.InvariantCulture) ?? "";
}
