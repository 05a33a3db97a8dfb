using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Drawing;

/// <summary>The colour and dashes of each series of one chart. All are safe for colour-blind readers.</summary>
internal sealed class Palette
{
    public const string Ink = "#1b2430";
    public const string SoftInk = "#46505e";
    public const string Grid = "#e6e9ee";
    public const string AxisLine = "#9aa3af";

    /// <summary>Okabe and Ito's colours without the faint yellow, then four of Paul Tol's.</summary>
    private static readonly string[] Distinct =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#999933", "#882255", "#777777"];

    private static readonly float[][] Dashes = [[7, 4], [2, 3], [10, 3, 2, 3], [4, 7], [14, 4], [2, 8]];

    /// <summary>These references have the same dashes in every chart.</summary>
    private static readonly string[] Outcomes = ["equilibrium", "competitive", "joint-profit"];

    private readonly List<string> _names;
    private readonly List<string> _references;

    /// <summary>A variant or player has one colour throughout the report, where there are colours enough.</summary>
    public Palette(Chart chart, StudyResults study)
    {
        Series[] all = [.. chart.Panels.SelectMany(panel => panel.Series)];
        _references = [.. all.OfType<ReferenceLine>().Select(line => line.Name).Distinct()];
        if (_references.Any(Outcomes.Contains))
        {
            _references = [.. Outcomes.Union(_references)];
        }

        var coloured = all.Where(series => series is not ReferenceLine && series.ColourOf != Series.Grey);
        _names = [.. coloured.Select(series => series.ColourOf ?? series.Name).Distinct()];
        IEnumerable<string>[] casts =
        [
            study.Variants.Select(variant => variant.Name),
            study.Variants.SelectMany(variant => variant.Players).Select(player => player.Name).Distinct(),
        ];
        if (casts.FirstOrDefault(cast => cast.Count() <= Distinct.Length && _names.All(cast.Contains)) is { } known)
        {
            _names = [.. known];
        }
    }

    public static ScottPlot.IColormap Ramp { get; } = new ScottPlot.Colormaps.Viridis();

    public string ColourOf(Series series)
    {
        var index = series is ReferenceLine { ColourOf: null } ? -1 : _names.IndexOf(series.ColourOf ?? series.Name);
        if (index < 0)
        {
            return series.ColourOf == Series.Grey ? AxisLine : SoftInk;
        }

        return _names.Count <= Distinct.Length
            ? Distinct[index]
            : Ramp.GetColor(0.9 * index / (_names.Count - 1)).ToStringRGB();
    }

    /// <summary>The lengths of dashes and gaps in turn; null for a solid line.</summary>
    public float[]? DashesOf(Series series) => series switch
    {
        ReferenceLine => Dashes[_references.IndexOf(series.Name) % Dashes.Length],
        LineSeries { Dashed: true } => [5, 3],
        _ => null,
    };
}
