namespace BidLab.Markets.Files.Tables;

/// <summary>The trimmed cells of a row that is not empty, and its line in the file or number in the sheet.</summary>
internal readonly record struct RawRow(int Line, string[] Cells)
{
    /// <summary>The number of cells up to the last that is not blank.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>A cell, which is blank beyond the end of the row.</summary>
    public string this[int position] => position < Cells.Length ? Cells[position] : "";

    public static string Trim(string cell) => cell.Trim().Trim('\uFEFF', '\u200B');
}
