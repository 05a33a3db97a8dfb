using BidLab.Environments.Results;
using BidLab.Training.Results;

namespace BidLab.Tests.Reports;

/// <summary>Synthetic results of any size. Variant v on seed s has a mean price of 30 + 2 v + s.</summary>
internal sealed record MadeUpStudy
{
    public IReadOnlyList<string> Variants { get; init; } = ["nodal", "as-bid"];

    public IReadOnlyList<string> Players { get; init; } = ["G1", "G2"];

    public int Seeds { get; init; } = 3;

    public int Buses { get; init; } = 3;

    public int Hours { get; init; } = 4;

    public int CurvePoints { get; init; } = 5;

    public static string[] Names(string stem, int count) =>
        [.. Enumerable.Range(1, count).Select(number => $"{stem}{number}")];

    public StudyResults Build() => new("A made-up study", [.. Variants.Select(Variant)]);

    private VariantResults Variant(string name, int index) =>
        new(name, "spot", [.. Enumerable.Range(0, Seeds).Select(seed => Run(index, seed))])
        {
            Players = [.. Players.Select(player => new PlayerInfo(player, "maddpg", ["Intercept (× cost)"]))],
            References = [new("competitive", new(Results(0, 0), [])), new("equilibrium", new(Results(1, 0), []))],
        };

    private RunResult Run(int variant, int seed)
    {
        var price = 30 + (2 * variant) + seed;
        var players = Results(1, seed);
        var evaluation =
            new Evaluation(players, [Metric.MeanPrice.Of(price), Metric.Welfare.Of(5000 - (seed * variant))])
            {
                Tables = [Prices(price), Dispatch(), Offers()],
            };
        var curve = Enumerable.Range(0, CurvePoints).Select(point =>
            new CurvePoint(
                100 * point, Math.Pow(0.1, point) * (1 + seed + variant), Results(1 - Math.Pow(0.4, point), seed)));
        return new RunResult(seed, evaluation, null, [.. curve]);
    }

    private PlayerResult[] Results(double progress, int seed) =>
    [
        .. Players.Select((name, index) =>
            new PlayerResult(name, (100 * (index + 1) * (1 + progress)) + seed, 0.01, [1 + (progress / (index + 2))])),
    ];

    private ResultTable Prices(double level)
    {
        var table = new ResultTable("prices", "hour", "bus", "price");
        for (var cell = 0; cell < Hours * Buses; cell++)
        {
            var (hour, bus) = Math.DivRem(cell, Buses);
            table.Add(hour, $"{bus + 1}", level + (Math.Sin(hour / 4.0) * (3 + (bus % 7))));
        }

        return table;
    }

    private ResultTable Dispatch()
    {
        var table = new ResultTable("dispatch", "hour", "unit", "dispatch_mw", "offer_price", "marginal_cost");
        for (var cell = 0; cell < Hours * Players.Count; cell++)
        {
            var (hour, unit) = Math.DivRem(cell, Players.Count);
            table.Add(hour, Players[unit], 20 + hour + unit, 22 + unit + (unit % 5), 20 + unit);
        }

        return table;
    }

    private ResultTable Offers()
    {
        var table = new ResultTable("offers", "unit", "mw", "offer_price", "true_cost");
        foreach (var (index, unit) in Players.Index())
        {
            table.Add(unit, 0, 22 + index, 20 + index);
            table.Add(unit, 50, 32 + index, 30 + index);
        }

        return table;
    }
}
