using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Rolling;

namespace BidLab.Environments.Rolling;

/// <summary>Further days on which a design is judged with the same offers, so that no result rests on one.</summary>
internal sealed record RobustnessSettings : Settings
{
    [Description("How many random load curves to clear, with perfect forecasts.")]
    [Range(0, 100_000)]
    public int LoadCurves { get; init; }

    [Description("Standard deviations of the error in the forecast of all load, at each of which to clear the day.")]
    [Range(0.0, 1.0)]
    public IReadOnlyList<double> ForecastErrors { get; init; } = [];

    [Description("The correlation between those errors one hour apart.")]
    [Range(0.0, 1.0, MaximumIsExclusive = true)]
    public double Persistence { get; init; } = 0.9;

    [Description("How many paths of errors to draw at each deviation.")]
    [Range(1, 100_000)]
    public int Draws { get; init; } = 20;

    public void Check(Case system)
    {
        if (LoadCurves > 0 && !LoadCurve.CanVary(system))
        {
            throw new InputException(
                Place,
                "random load curves are made from the moves of the case's load, which must vary and stay above zero. "
                + "Give it a load_scale, or remove load_curves.");
        }
    }

    /// <summary>A row of metrics for each further day. Variants with one seed see the same days.</summary>
    public IEnumerable<ResultTable> Tables(Case day, long seed, Func<Outlook, RollingSettlement> clear)
    {
        if (LoadCurves > 0)
        {
            var rng = new Rng(Rng.Derive(seed, 1));
            var curves = Enumerable.Range(1, LoadCurves)
                .Select(n => ((double)n, Outlook.Perfect(LoadCurve.Draw(day, rng))));
            yield return Table("load-curves", "curve", curves, clear);
        }

        if (ForecastErrors.Count > 0)
        {
            var days = ForecastErrors.Distinct().SelectMany(deviation => Outlooks(day, deviation, Rng.Derive(seed, 2)));
            yield return Table("forecast-errors", "deviation", days, clear);
        }
    }

    // Every deviation scales the same paths.
    private IEnumerable<(double, Outlook)> Outlooks(Case day, double deviation, long seed)
    {
        var model = new ErrorModel(new ErrorProcess(0, Persistence, deviation).AtStep(day.PeriodHours));
        var uncertainty = new Uncertainty(day, new ErrorSource([], [.. Enumerable.Range(0, day.Loads.Count)], model));
        var rng = new Rng(seed);
        return Enumerable.Range(0, deviation > 0 ? Draws : 1).Select(_ => (deviation, uncertainty.Draw(rng)));
    }

    private static ResultTable Table(
        string name, string key, IEnumerable<(double, Outlook)> days, Func<Outlook, RollingSettlement> clear)
    {
        ResultTable? table = null;
        foreach (var (label, outlook) in days)
        {
            var metrics = RollingMetrics.OfDesign(clear(outlook));
            table ??= new ResultTable(name, [key, .. metrics.Select(value => value.Metric.Key)]);
            table.Add([label, .. metrics.Select(value => value.Value)]);
        }

        return table!;
    }
}
