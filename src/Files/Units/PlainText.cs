using System.Text;

namespace BidLab.Markets.Files.Units;

internal static class PlainText
{
    /// <summary>Text with the full-width forms and special spaces and dashes of other keyboards made plain.</summary>
    public static string Of(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(text.Select(letter => letter switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - '\uFF01' + '!'),
            '\u2212' or '\u2013' or '\u2011' => '-',
            '\u2019' => '\'',
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        }));
}
