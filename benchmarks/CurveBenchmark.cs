using BidLab.Environments;
using BidLab.Environments.Offers;
using BidLab.Environments.Spot;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;

namespace BidLab.Benchmarks;

/// <summary>Whole profit curves against one clearing per point, as offers and load move from step to step.</summary>
internal sealed class CurveBenchmark : IBenchmark
{
    private const int Points = 130;

    public string Name => "curves";

    public IEnumerable<string> Run()
    {
        foreach (var name in new[] { "case5", "pglib_opf_case118_ieee", "pglib_opf_case73_ieee_rts__api" })
        {
            using var game = Game(name);
            var (whole, byPoint) = (SecondsPerCurve(game, isWhole: true), SecondsPerCurve(game, isWhole: false));
            yield return $"{name}: {1 / whole:N0} curves of {Points} points a second, against {1 / byPoint:N0} "
                + $"by one clearing per point: {byPoint / whole:0} times";
        }
    }

    private static Game Game(string name)
    {
        var (inputs, market) = (new Inputs(), new SpotMarket());
        var read = CaseReader.Read(new FilePath(Measure.Reference($"matpower/{name}.m"), default), inputs);
        double[] day = [.. Enumerable.Range(0, 24).Select(hour => 0.85 - (0.15 * Math.Cos(Math.PI * hour / 12)))];
        var system = read with
        {
            Periods = day.Length,
            Loads = [.. read.Loads.Select(load => load with { Scale = new Series(day) })],
            Generators = [.. read.Generators.Select(unit => unit with
            {
                RampUpMwPerHour = double.PositiveInfinity,
                RampDownMwPerHour = double.PositiveInfinity,
            })],
        };
        var offers = new OfferSettings { Vary = OfferPart.Markup, Range = [1, 3], Largest = 10 };
        return market.CreateGame(new GameSetup(system, offers, market.Rules!.Bind(null, ""), inputs));
    }

    private static double SecondsPerCurve(Game game, bool isWhole)
    {
        var (rng, stages, step) = (new Rng(0), ((SpotGame)game).Stages(0), 0);
        double[] positions = [.. Enumerable.Range(0, Points).Select(k => (k + 0.5) / Points)];
        var (curve, profits) = (new double[Points], new double[game.Players.Count]);
        var lines = game.Players.Select(player => ActionLine.Across(player.Actions)).ToList();
        return Measure.SecondsPerCall(() =>
        {
            var stage = stages[step++ % stages.Count];
            double[][] actions = [.. game.Players.Select(player => player.Actions.Sample(rng))];
            foreach (var (player, line) in lines.Index())
            {
                if (isWhole)
                {
                    stage.ProfitsAlong(actions, player, line, positions, curve);
                    continue;
                }

                var played = actions[player][0];
                foreach (var position in positions)
                {
                    line.Write(position, actions[player]);
                    stage.Payoffs(actions, profits);
                }

                actions[player][0] = played;
            }
        }) / lines.Count;
    }
}
