using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace BidLab.Reports.Drawing;

/// <summary>Chooses, letter by letter, an installed font that can draw it.</summary>
internal sealed class Typefaces
{
    /// <summary>
    /// Sans-serif families of Linux, Windows and macOS: Latin first, then Chinese, Japanese and Korean.
    /// </summary>
    private static readonly string[] Preferred =
    [
        "Noto Sans", "Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans",
        "Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "WenQuanYi Micro Hei", "Yu Gothic", "Malgun Gothic",
    ];

    private readonly ConcurrentDictionary<(Rune Letter, bool Bold), SKTypeface?> _chosen = [];
    private readonly ConcurrentDictionary<(string Family, bool Bold), SKTypeface?> _loaded = [];
    private readonly string[] _families;

    public Typefaces(IEnumerable<string> installed) => _families =
    [
        .. installed
            .OrderBy(family => Array.IndexOf(Preferred, family) is >= 0 and var rank ? rank : Preferred.Length)
            .ThenBy(family => !family.Contains("Sans", StringComparison.Ordinal))
            .ThenBy(family => family, StringComparer.Ordinal),
    ];

    /// <summary>Texts with a letter that no font has.</summary>
    public SortedSet<string> Uncovered { get; } = new(StringComparer.Ordinal);

    /// <summary>Splits a text into runs of one font each. Letters that no font has are left out.</summary>
    public IReadOnlyList<(SKTypeface Face, string Text)> Runs(string text, bool bold)
    {
        List<(SKTypeface Face, string Text)> runs = [];
        foreach (var letter in text.EnumerateRunes().Select(letter => Rune.IsControl(letter) ? new Rune(' ') : letter))
        {
            if (FaceFor(letter, bold) is not { } face)
            {
                Uncovered.Add(text);
            }
            else if (runs.Count > 0 && runs[^1].Face == face)
            {
                runs[^1] = (face, runs[^1].Text + letter);
            }
            else
            {
                runs.Add((face, letter.ToString()));
            }
        }

        return runs;
    }

    private SKTypeface? FaceFor(Rune letter, bool bold) => _chosen.GetOrAdd(
        (letter, bold),
        _ => _families.Select(family => Load(family, bold)).FirstOrDefault(face => face?.GetGlyph(letter.Value) > 0));

    private SKTypeface? Load(string family, bool bold) => _loaded.GetOrAdd(
        (family, bold), _ => SKFontManager.Default.MatchFamily(family, bold ? SKFontStyle.Bold : SKFontStyle.Normal));
}
