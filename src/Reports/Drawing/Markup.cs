using System.Net;

namespace BidLab.Reports.Drawing;

/// <summary>Keeps users' text as text in HTML and SVG.</summary>
internal static class Markup
{
    /// <summary>Control characters, which XML forbids even when escaped, become spaces.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(letter => IsForbidden(letter) ? ' ' : letter)));

    /// <summary>An element around a text; nothing if there is no text.</summary>
    public static string Tagged(string tag, string? text) =>
        string.IsNullOrWhiteSpace(text) ? "" : $"<{tag}>{Escape(text)}</{tag}>";

    private static bool IsForbidden(char letter) => (char.IsControl(letter) && letter != '\n') || letter >= '\uFFFE';
}
