using System.Globalization;
using System.Text.RegularExpressions;
using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Matpower;

/// <summary>Splits MATLAB text into tokens, one at a time, without its comments and continuation marks.</summary>
internal sealed partial class Scanner
{
    private readonly string _text;
    private readonly string _file;
    private int _position;
    private int _line = 1;

    public Scanner(string text, string file)
    {
        _text = text;
        _file = file;
        Current = new Token(TokenKind.EndOfLine, "", 1, false, false);
        Take();
    }

    public Token Current { get; private set; }

    public Place Place => new(_file, Current.Line);

    private ReadOnlySpan<char> Rest => _text.AsSpan(_position);

    private ReadOnlySpan<char> RestOfLine => Rest.IndexOf('\n') is >= 0 and var end ? Rest[..end] : Rest;

    public Token Take()
    {
        var taken = Current;
        Current = Scan();
        return taken;
    }

    public bool TakeIf(string symbol)
    {
        var matches = Current.Is(symbol);
        if (matches)
        {
            Take();
        }

        return matches;
    }

    public void Expect(string symbol)
    {
        if (!TakeIf(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    public string TakeName() => Current.Kind == TokenKind.Name ? Take().Text : throw Unexpected("a name");

    public InputException Unexpected(string wanted) => Unsupported($"expected {wanted}, but found {Current}");

    public InputException Unsupported(string cause) => new(
        Place,
        $"{cause}. Only assignments and simple arithmetic are read. Correct the line, or have MATPOWER write the "
        + "case as plain numbers with savecase.");

    [GeneratedRegex(@"\G(?:[0-9]+(?:\.(?![*/^]|\.\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(@"\G[A-Za-z][A-Za-z0-9_]*")]
    private static partial Regex NamePattern();

    private Token Scan()
    {
        var spaceBefore = SkipSpaceAndComments();
        var line = _line;
        var (kind, length) = Classify(spaceBefore);
        var word = Rest[..length];
        _position += length;
        _line += kind == TokenKind.EndOfLine ? 1 : 0;
        var token = new Token(kind, "", line, spaceBefore, SpaceAfter: Rest is [' ' or '\t', ..]);
        return kind switch
        {
            TokenKind.Number => token with { Number = double.Parse(word, CultureInfo.InvariantCulture) },
            TokenKind.Text => token with { Text = word[1..^1].ToString() },
            _ => token with { Text = word.ToString() },
        };
    }

    private (TokenKind Kind, int Length) Classify(bool spaceBefore)
    {
        var followsValue = !spaceBefore
            && (Current.Kind is TokenKind.Name or TokenKind.Number || Current.Is(")") || Current.Is("]"));
        return Rest switch
        {
            [] => (TokenKind.EndOfFile, 0),
            ['\n', ..] => (TokenKind.EndOfLine, 1),
            [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => (TokenKind.Number, Length(NumberPattern())),
            [var first, ..] when char.IsAsciiLetter(first) => (TokenKind.Name, Length(NamePattern())),
            ['\'' or '"', ..] when !followsValue => (TokenKind.Text, QuotedLength()),
            ['.', '*' or '/' or '^', ..] => (TokenKind.Symbol, 2),
            _ => (TokenKind.Symbol, 1),
        };
    }

    private int Length(Regex pattern)
    {
        var matches = pattern.EnumerateMatches(_text, _position);
        matches.MoveNext();
        return matches.Current.Length;
    }

    // Two quotes in a row stand for one.
    private int QuotedLength()
    {
        var rest = Rest;
        for (var end = 1; end < rest.Length && rest[end] != '\n'; end++)
        {
            if (rest[end] == rest[0] && (++end == rest.Length || rest[end] != rest[0]))
            {
                return end;
            }
        }

        throw new InputException(new Place(_file, _line), "a quote is not closed. Close it on the same line.");
    }

    private bool SkipSpaceAndComments()
    {
        var start = _position;
        while (true)
        {
            switch (Rest)
            {
                case [not '\n' and var space, ..] when char.IsWhiteSpace(space):
                    _position++;
                    break;
                case ['%' or '#', ..]:
                    SkipComment();
                    break;
                case ['.', '.', '.', ..]:
                    SkipLine();
                    break;
                default:
                    return _position > start;
            }
        }
    }

    // A block comment runs from a line that holds only %{ to one that holds only %}, and may nest.
    private void SkipComment()
    {
        var depth = Current.Kind == TokenKind.EndOfLine && RestOfLine.Trim() is "%{" ? 1 : 0;
        while (depth > 0 && !Rest.IsEmpty)
        {
            SkipLine();
            depth += RestOfLine.Trim() switch
            {
                "%{" => 1,
                "%}" => -1,
                _ => 0,
            };
        }

        _position += RestOfLine.Length;
    }

    private void SkipLine()
    {
        _position = Math.Min(_position + RestOfLine.Length + 1, _text.Length);
        _line++;
    }
}
