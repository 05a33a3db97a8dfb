using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Feeder;
using BidLab.Markets.Ledgers;
using BidLab.Reports;
using BidLab.Tests.Training;
using BidLab.Training;
using BidLab.Training.Folders;

namespace BidLab.Tests.Api;

public class LibraryTests
{
    private readonly Lab _lab = new();

    [Theory]
    [InlineData("thirty-bus", "market.type=spot", "settlement.rule=uniform")]
    [InlineData("thirty-bus-day", "market.type=spot", "settlement.rule=time-of-use")]
    [InlineData("thirty-bus-commitment", "market.type=commitment", "market.commit_on=costs")]
    [InlineData("nine-bus-day", "market.type=rolling", "settlement.rule=myopic")]
    [InlineData("fourteen-bus-day", "market.type=blocks")]
    [InlineData("nine-bus-day", "market.type=reserve")]
    [InlineData("baran-wu-day", "market.type=feeder", "settlement.rule=bargaining")]
    public void TheLedgerIsThatOfATruthfulGame(string name, params string[] settings)
    {
        var system = _lab.LoadCase(name);
        var ledger = _lab.Settle(system, settings).Ledger;

        using var game = _lab.Load(system, settings).CreateGame();
        void Truthful(StepResult seen, double[][] actions)
        {
            foreach (var (seat, player) in game.Players.Index())
            {
                player.ActionAtMarkup(1).CopyTo(actions[seat], 0);
            }
        }

        var played = game.Evaluate(Truthful, seed: 0, Detail.Quick);
        var payment = played.ValueOf("consumer_payment").Value;
        Assert.True(payment > 0);
        Assert.Equal(payment, -ledger.Balance(AccountKind.Buyer), 1e-6 * payment);

        // What a feeder pays the grid above it is a cost, and no surplus.
        var kept = ledger.Balance(AccountKind.Operator) - ledger.Balance(FeederLedger.Upstream);
        Assert.Equal(played.ValueOf("operator_surplus").Value, kept, 1e-6 * payment);
    }

    [Fact]
    public void EveryDayIsSettledThoughAGameHoldsSomeOut()
    {
        var system = Seller().AddLoad("Town", "hub", Enumerable.Repeat(10.0, 5 * 24)).Build();

        Assert.Equal(5 * 24 * 10 * 20, _lab.Settle(system).Ledger.Balance(Account.Seller("A")), 1e-6);
    }

    [Fact]
    public void ATariffLimitsWhatIsSettled()
    {
        var system = Seller().Add("loads", ("name", "Town"), ("max_price", 100), ("price_slope", 1)).Build();

        var ledger = _lab.Settle(system, "settlement={rule: fixed, tariff: 70}").Ledger;

        Assert.Equal(-70 * 30, ledger.Balance(Account.Buyer("Town")), 1e-6);
    }

    [Fact]
    public void WhatAMarketLeavesOutIsNamed()
    {
        var system = new CaseDraft()
            .AddGenerator("A", "hub", maxMw: 100, marginalCost: 20, ("startup_cost", 500))
            .AddLoad("Town", "hub", [10])
            .Build();

        Assert.Contains("leaves out", Assert.Single(_lab.Clear(system).Notices));
        Assert.Contains("leaves out", Assert.Single(_lab.Settle(system).Notices));
        Assert.Contains("leaves out", Assert.Single(_lab.Load(system).Notices));
    }

    [Fact]
    public void ASettingThatWouldDoNothingIsRefused()
    {
        var system = _lab.LoadCase("three-bus");
        static void Refused(string words, Action call) =>
            Assert.Contains(words, Assert.Throws<InputException>(call).Message);

        Refused("Start the key with 'case.'", () => _lab.LoadCase("three-bus", "load_scale=2"));
        Refused("Start the key with 'market.'", () => _lab.Clear(system, "settlement.rule=uniform"));
        Refused("Start the key with 'market.' or 'settlement.'", () => _lab.Settle(system, "offers.range=[1, 2]"));
        Refused("settles in its own way", () => _lab.Settle(system, "market=blocks", "settlement=nodal"));
        Refused("Did you mean 'default'", () => _lab.Load(system).CreateGame("defualt"));
    }

    [Fact]
    public void AVariantIsChosenByName()
    {
        var system = Seller().AddLoad("Town", "hub", [10]).Build();
        var experiment = _lab.Load(system, "variants.low.offers.range=[1, 2]", "variants.high.offers.range=[1, 5]");

        Assert.Equal(["low", "high"], experiment.VariantNames);
        Assert.Equal(40, experiment.FindEquilibria()[0].Evaluation.ValueOf("mean_price").Value, 1e-6);
        Assert.Equal(100, experiment.FindEquilibria("high")[0].Evaluation.ValueOf("mean_price").Value, 1e-6);
    }

    [Fact]
    public void TheCommandEvaluatesAStudyOfACaseBuiltInCode()
    {
        using var temp = new TempFolder();
        var series = temp.Write("load.csv", "mw\n10\n30\n");
        var system = Seller().Add("loads", ("name", "no: #1"), ("mw", series)).Build();
        _lab.Load(system, "agents.algorithm=truthful", "seeds=1").Run(temp.PathOf("run"));
        File.Delete(series);

        var call = Call.InProcess("evaluate", temp.PathOf("run"), "--out", temp.PathOf("again"));

        Assert.Equal(0, call.Code);
        var run = Assert.Single(RunFolder.Open(temp.PathOf("again")).ReadRuns());
        Assert.Equal(40 * 20, run.Evaluation.ValueOf("consumer_payment").Value, 1e-6);
        var misspelt = Assert.Throws<ArgumentException>(() => run.Evaluation.ValueOf("mean_prize"));
        Assert.Contains("'mean_price'", misspelt.Message);
    }

    [Fact]
    public void TheReportIsTheOneThatTheCommandWrites()
    {
        using var temp = new TempFolder();
        _lab.Load(_lab.LoadCase("three-bus"), "agents.algorithm=q-learning", "training.episodes=20", "seeds=1")
            .Run(temp.Root);
        var folder = RunFolder.Open(temp.Root);

        var path = Report.Write(folder);
        var written = File.ReadAllText(path);
        File.Delete(path);
        Call.InProcess("report", temp.Root);

        Assert.Equal(File.ReadAllText(path), written);
        Assert.Equal(20, folder.ReadRuns()[0].Curve[^1].Episode);
    }

    private static CaseDraft Seller() => new CaseDraft().AddGenerator("A", "hub", maxMw: 100, marginalCost: 20);
}
