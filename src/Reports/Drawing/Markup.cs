using System.Net;

namespace BidLab.Reports.Drawing;

/// <summary>Keeps users' text as text in HTML and SVG.</summary>
internal static class Markup
{
    /// <summary>Control characters, which XML forbids even when escaped, become spaces.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(
        string.Concat(text.Select(letter => (char.IsControl(letter) && letter != '\n') || letter >= '\uFFFE' ? ' ' : letter)));
}
