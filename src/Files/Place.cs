namespace BidLab.Markets.Files;

/// <summary>Where in the input something stands. Lines and columns count from 1; 0 means unknown.</summary>
/// <param name="File">A path, a built-in name, or a command-line option.</param>
/// <param name="Line">The line, or the row of a table.</param>
/// <param name="Column">The position in the line.</param>
public readonly record struct Place(string? File, int Line = 0, int Column = 0)
{
    /// <summary>The place as editors read it: <c>file:line:column</c>.</summary>
    public override string ToString() => (Line, Column) switch
    {
        (0, _) => File ?? "",
        (_, 0) => $"{File}:{Line}",
        _ => $"{File}:{Line}:{Column}",
    };
}
