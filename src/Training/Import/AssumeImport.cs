using BidLab.Markets;
using BidLab.Markets.Files;
using static BidLab.Training.Import.AssumeStudy;

namespace BidLab.Training.Import;

/// <summary>Converts one study case of an ASSUME scenario folder.</summary>
internal static class AssumeImport
{
    // ASSUME's defaults.
    private const double PriceCap = 3000;
    private const double HighestLearntBid = 100;

    private static readonly string[] TablesLeftOut =
        ["industrial_dsm_units", "residential_dsm_units", "electrolyser_units", "unit_operators", "forecasts_df"];

    public static Conversion Convert(string folder, string? studyCase, Inputs inputs)
    {
        var study = new AssumeStudy(folder, studyCase, inputs);
        var conversion = new Conversion($"ASSUME scenario {ImportFolder.NameOf(folder)}, study case {study.Name}")
        {
            Start = study.Start,
            Period = study.Step,
            Periods = study.Periods,
            ValueOfLostLoad = Number(study.Market, "maximum_bid_price") ?? PriceCap,
        };

        var problems = new Problems();
        var grid = Grid(folder, study, conversion, inputs);
        grid?.AddBranches(problems, _ => false);
        var units = new AssumeUnits(study, conversion, grid);
        units.AddAll(problems);
        problems.ThrowIfAny();
        if (conversion.Generators.Count == 0)
        {
            throw new InputException(
                new Place(folder), $"no plant bids in {study.MarketName}. Add some to powerplant_units.csv.");
        }

        conversion.Experiment.Add(("case", CaseAsCleared(study, grid, conversion)));
        conversion.Experiment.Add(("settlement", Settlement(study, conversion)));
        AddBidders(study, units.Learners, conversion);
        NoteWhatIsLeftOut(study, conversion);
        return conversion;
    }

    private static GridImport? Grid(string folder, AssumeStudy study, Conversion conversion, Inputs inputs)
    {
        var network = Path.Combine(folder, Text(study.MarketParameters, "network_path") ?? "");
        return File.Exists(Path.Combine(network, "buses.csv")) ? new GridImport(network, conversion, inputs) : null;
    }

    // The case keeps the whole grid. The experiment lifts the limits that ASSUME's market does not see.
    private static object CaseAsCleared(AssumeStudy study, GridImport? grid, Conversion conversion)
    {
        var seesGrid = Text(study.MarketParameters, "network_path") is not null
            || Text(study.Market, "market_mechanism") is "nodal" or "nodal_clearing";
        var zone = Text(study.MarketParameters, "zones_identifier");
        var unseen = grid?.Branches.FindAll(
            line => !seesGrid || (zone is not null && line.From.Text(zone) == line.To.Text(zone))) ?? [];
        if (seesGrid && grid is not null && Text(study.Market, "market_mechanism") is not ("nodal" or "nodal_clearing"))
        {
            conversion.Note("Flows follow the lines' reactances, and not transfer capacities alone.");
        }

        if (unseen.Count == 0)
        {
            return Conversion.CaseFile;
        }

        conversion.Note($"The case has every line limit; the experiment lifts those that {study.MarketName} ignores.");
        var unlimited = new ScalarNode(default, "null");
        return Nodes.Map(
            default,
            ("base", Conversion.CaseFile),
            ("lines", unseen.Select(line => Nodes.Map(default, ("name", line.Name), ("limit_mw", unlimited)))));
    }

    private static string Settlement(AssumeStudy study, Conversion conversion)
    {
        var mechanism = Text(study.Market, "market_mechanism") ?? "pay_as_clear";
        if (mechanism is not ("pay_as_clear" or "pay_as_bid" or "nodal" or "nodal_clearing"))
        {
            conversion.Note($"The mechanism {mechanism} becomes the spot market, which has no block or linked orders.");
        }

        var pricing = Text(study.MarketParameters, "pricing_mechanism") ?? mechanism;
        return pricing == "pay_as_bid" ? "pay-as-bid" : "nodal";
    }

    private static void AddBidders(AssumeStudy study, List<string> learners, Conversion conversion)
    {
        if (learners.Count == 0)
        {
            conversion.AddTruthfulBidders(conversion.ValueOfLostLoad ?? PriceCap);
            return;
        }

        var highest = Number(study.Learning, "max_bid_price") ?? HighestLearntBid;
        var offers = Nodes.Map(default, ("prices", new[] { 0, highest }), ("players", learners));
        conversion.Experiment.Add(("offers", offers));

        // With flat offers, profit drops off a cliff at the next rival's price. A learner keeps a few standard
        // deviations of its noise away from that edge, so the noise must end small.
        conversion.Experiment.Add(("agents", Nodes.Map(default, ("algorithm", "maddpg"), ("final_noise", 0.005))));
        conversion.Experiment.Add(
            ("training", conversion.LinksPeriods ? null : Nodes.Map(default, ("episodes", 6000))));
        conversion.Note(
            $"Each learner is a firm of its own, and offers one price from 0 to {highest} by MADDPG. "
            + "The rest of learning_config is left out.");
    }

    private static void NoteWhatIsLeftOut(AssumeStudy study, Conversion conversion)
    {
        foreach (var market in study.OtherMarkets)
        {
            conversion.Note($"Markets other than {study.MarketName} are left out.", market);
        }

        foreach (var table in TablesLeftOut.Select(study.PathOf).OfType<string>())
        {
            conversion.Note("These tables are left out.", Path.GetFileName(table));
        }

        foreach (var other in study.OtherStudies)
        {
            conversion.Note("Other study cases can be imported with --study-case.", other);
        }

        conversion.Note("Each time step is one product. Opening hours and limits on bid volumes are left out.");
    }
}
