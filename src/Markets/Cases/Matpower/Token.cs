namespace BidLab.Markets.Cases.Matpower;

internal enum TokenKind
{
    Number,
    Name,
    Text,
    Symbol,
    EndOfLine,
    EndOfFile,
}

/// <summary>
/// A word of MATLAB. Inside brackets the spaces around it matter: <c>[1 -2]</c> is not <c>[1 - 2]</c>.
/// </summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Line, bool SpaceBefore, bool SpaceAfter)
{
    public double Number { get; init; }

    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    public override string ToString() => Kind switch
    {
        TokenKind.EndOfLine => "the end of the line",
        TokenKind.EndOfFile => "the end of the file",
        TokenKind.Number => $"'{Number}'",
        _ => $"'{Text[..Math.Min(Text.Length, 40)]}'",
    };
}
