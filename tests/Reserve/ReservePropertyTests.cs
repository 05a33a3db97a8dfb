using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Reserve;
using BidLab.Markets.Solvers;

namespace BidLab.Tests.Reserve;

/// <summary>The paper's theorems, on random congested rings with ramps, outages and load changes.</summary>
public class ReservePropertyTests
{
    private const double Step = 1e-3;

    private static readonly ReserveDesign Design = ReserveDesign.Scenarios with { MaySpill = true };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void In_each_period_the_operator_expects_to_keep_just_the_rent(int seed)
    {
        var study = Study(seed);
        var periods = Design.Clear(study, study.Costs);

        var entries = new TwoStageSettlement(study, Design, study.Costs).Expected(periods).Entries;

        Assert.All(entries.GroupBy(entry => entry.Period), period =>
        {
            var balance = period.Sum(entry => entry.Payee == Account.Operator ? entry.Amount : -entry.Amount);
            Assert.Equal(0, balance, 1e-6 * study.ExpectedCost(periods));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generators_recover_their_costs_over_the_day(int seed)
    {
        var study = Study(seed);
        var periods = Design.Clear(study, study.Costs);

        var ledger = new TwoStageSettlement(study, Design, study.Costs).Expected(periods);

        Assert.All(study.Case.Generators.Index(), unit =>
        {
            var revenue = ledger.Balance(Account.Seller(unit.Item.Name));
            Assert.True(revenue >= study.ExpectedCost(periods, unit.Index) - 1e-5);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void On_the_same_terms_no_requirement_costs_less_than_the_scenario_model(int seed)
    {
        var study = Study(seed);

        Assert.All(new[] { 0, 0.03, 0.1 }, requirement =>
        {
            var traditional = ReserveDesign.Traditional(requirement) with { SharesRamps = true };
            Assert.True(Cost(study) <= Cost(study, traditional) + 1e-5);
        });
    }

    // Cost is convex, so a price lies between its two one-sided differences, and equals both where it is unique.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Energy_prices_and_the_fluctuation_charge_are_the_derivatives_of_cost(int seed)
    {
        var study = Study(seed);
        var periods = Design.Clear(study, study.Costs);
        var period = seed % periods.Length;

        foreach (var unit in study.Case.Generators)
        {
            var price = periods[period].Energy.Prices[unit.Bus];
            AssertSlope(price, study, mw => Study(seed, system => Withdraw(system, unit.Bus, period, mw)));
        }

        AssertSlope(periods[period].LoadPrices[0], study, mw => Study(seed, system => system with
        {
            Loads =
            [
                system.Loads[0] with
                {
                    Mw = new([.. system.Loads[0].Mw.ToArray(3).Select((x, t) => t == period ? x + mw : x)]),
                },
                .. system.Loads.Skip(1),
            ],
        }));
        var charges = periods.Sum(cleared => cleared.LoadCharges.Sum());
        AssertSlope(charges, study, share => Study(seed, fluctuation: 1 + share));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Reserve_prices_are_the_derivatives_of_cost_in_a_units_reserve(int seed)
    {
        var study = Study(seed);
        var periods = Design.Clear(study, study.Costs);
        var period = seed % periods.Length;

        for (var g = 0; g < study.Costs.Count; g++)
        {
            foreach (var isUp in new[] { true, false })
            {
                var (price, heldMw) = isUp
                    ? (periods[period].UpPrices[g], periods[period].UpMw[g])
                    : (periods[period].DownPrices[g], periods[period].DownMw[g]);
                var cost = CostWithGift(study, period, g, isUp, 0);
                var least = (cost - CostWithGift(study, period, g, isUp, Step)) / Step;
                var most = heldMw < Step
                    ? double.MaxValue
                    : (CostWithGift(study, period, g, isUp, -Step) - cost) / Step;
                Assert.InRange(price, least - 1e-3, most + 1e-3);
            }
        }
    }

    // The optimum when the scenarios of one period can call on a little more of a unit's reserve than is bought.
    private static double CostWithGift(ReserveCase study, int period, int unit, bool isUp, double giftMw)
    {
        using var model = new Model();
        var periods = Enumerable.Range(0, 3).Select(t => new Procurement(model, study, t, study.Costs)).ToList();
        Procurement.AddRamps(model, study.Case, periods, sharedWithReserve: true);
        foreach (var (t, bought) in periods.Index())
        {
            Variable[] up = [.. bought.Up], down = [.. bought.Down];
            if (t == period)
            {
                var (reserve, usable) = (isUp ? up : down, model.AddVariable(-1, 1000));
                model.AddEquality([usable, -reserve[unit]], giftMw);
                reserve[unit] = usable;
            }

            foreach (var scenario in study.Scenarios)
            {
                _ = new RecourseVariables(
                    model, study, scenario, t, (bought.Output, up, down), study.Costs, maySpill: true);
            }
        }

        return model.SolveToAnyOptimum().Objective;
    }

    private static void AssertSlope(double price, ReserveCase study, Func<double, ReserveCase> moved)
    {
        var slopeBelow = (Cost(study) - Cost(moved(-Step))) / Step;
        var slopeAbove = (Cost(moved(Step)) - Cost(study)) / Step;
        Assert.InRange(price, slopeBelow - 1e-3, slopeAbove + 1e-3);
    }

    private static double Cost(ReserveCase study, ReserveDesign design = null) =>
        study.ExpectedCost((design ?? Design).Clear(study, study.Costs));

    // A unit fixed at a negative output takes power out of a bus in every scenario, and cannot be shed.
    private static Case Withdraw(Case system, int bus, int period, double mw) => system with
    {
        Generators =
        [
            .. system.Generators,
            new Generator
            {
                Name = "probe", Bus = bus, Cost = new SupplyCurve(0), MinMw = Math.Abs(mw), MaxMw = -mw,
                Availability = new([.. Enumerable.Range(0, 3).Select(t => t == period ? 1.0 : 0)]),
            },
        ],
    };

    private static ReserveCase Study(int seed, Func<Case, Case> change = null, double fluctuation = 1)
    {
        var rng = new Rng(seed);
        double Draw(double low, double high) => low + ((high - low) * rng.NextDouble());
        var system = new Case
        {
            Periods = 3,
            PeriodHours = 1,
            Buses = [.. Enumerable.Range(1, 4).Select(bus => new Bus($"{bus}"))],
            Lines =
            [
                .. Enumerable.Range(0, 4)
                    .Select(bus => new Line(bus, (bus + 1) % 4, Draw(0.1, 0.3)) { LimitMw = Draw(25, 60) }),
            ],
            Generators =
            [
                .. Enumerable.Range(0, 4).Select(bus => new Generator
                {
                    Name = $"G{bus}", Bus = bus, MaxMw = 120, Cost = new SupplyCurve(Draw(10, 50)),
                    RampUpMwPerHour = Draw(35, 50), RampDownMwPerHour = Draw(35, 50),
                }),
            ],
            Loads =
            [
                .. Enumerable.Range(0, 4).Select(bus => new Load
                {
                    Name = $"D{bus}", Bus = bus, Mw = new([Draw(30, 60), Draw(30, 60), Draw(30, 60)]),
                }),
            ],
        };
        var settings = new ReserveSettings
        {
            ReserveLimitShare = 0.2,
            SheddingPrice = 300,
            Scenarios =
            [
                .. Enumerable.Range(0, 3).Select(k => new ScenarioSettings
                {
                    Probability = Draw(0.02, 0.2),
                    Outages = k == 0 ? [] : [$"{rng.Next(1, 5)}"],
                    LoadChangesMw = system.Loads.ToDictionary(load => load.Name, _ => fluctuation * Draw(-8, 8)),
                }),
            ],
        };
        return new ReserveCase(change?.Invoke(system) ?? system, settings, new Inputs());
    }
}
