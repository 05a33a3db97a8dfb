using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Commitment;
using BidLab.Markets.Constraints;
using BidLab.Markets.Grid;
using BidLab.Markets.Solvers;

namespace BidLab.Tests.Commitment;

/// <summary>
/// Tries every on-and-off pattern of small random cases, with minimum times checked by counting runs.
/// </summary>
public class BruteForceTests
{
    private const int Periods = 4;

    [Theory]
    [InlineData(false, 40, false)]
    [InlineData(false, 15, true)]
    [InlineData(true, 12, false)]
    public void Small_random_cases_cost_what_brute_force_finds(bool isQuadratic, int cases, bool mayJump)
    {
        var solved = 0;
        for (var seed = 0; seed < cases; seed++)
        {
            var system = RandomCase(new Rng(seed), isQuadratic);
            var engine = seed % 2 == 0 ? IntegerEngine.Highs : IntegerEngine.Scip;
            var options = new CommitmentOptions { JumpToMinimum = mayJump, Search = new() { Engine = engine } };
            if (LeastCost(system, mayJump) is not { } expected)
            {
                Assert.Throws<SolveException>(() => CommitmentClearing.Clear(system, options));
                continue;
            }

            Assert.Equal(expected, CommitmentClearing.Clear(system, options).Cost, 1e-6 * expected);
            solved++;
        }

        Assert.True(solved >= cases / 2, $"Only {solved} cases were feasible.");
    }

    private static Case RandomCase(Rng rng, bool isQuadratic)
    {
        Generator Unit(int g)
        {
            var minMw = rng.Next(5, 35);
            return new Generator
            {
                Name = $"G{g}",
                Bus = g,
                MinMw = minMw,
                MaxMw = minMw + rng.Next(30, 70),
                Cost = new SupplyCurve(rng.Next(10, 40), isQuadratic ? rng.NextDouble() : 0),
                NoLoadCost = rng.Next(300),
                StartupCost = rng.Next(400),
                ShutdownCost = rng.Next(100),
                MinUpHours = rng.Next(4),
                MinDownHours = rng.Next(4),
                RampUpMwPerHour = rng.Next(3) == 0 ? double.PositiveInfinity : rng.Next(15, 70),
                RampDownMwPerHour = rng.Next(3) == 0 ? double.PositiveInfinity : rng.Next(15, 70),
                InitialMw = rng.Next(3) switch { 0 => null, 1 => 0, _ => minMw + rng.Next(20) },
                InitialHours = rng.Next(1, 4),
            };
        }

        var backup = new Generator { Name = "Backup", Bus = 2, MaxMw = 80, Cost = new SupplyCurve(60) };
        return new Case
        {
            Periods = Periods,
            PeriodHours = rng.Next(3) == 0 ? 0.5 : 1,
            Buses = [new("1"), new("2"), new("3")],
            Lines = [new(0, 1, 0.1), new(0, 2, 0.1) { LimitMw = rng.Next(30, 70) }, new(1, 2, 0.1)],
            Generators = [Unit(0), Unit(1), backup],
            Loads =
                [new Load { Name = "D", Bus = 2, Mw = new([.. new double[Periods].Select(_ => rng.Next(20, 120))]) }],
        };
    }

    private static double? LeastCost(Case system, bool mayJump)
    {
        var network = new DcNetwork(system);
        var costs =
            from first in Patterns(system, system.Generators[0])
            from second in Patterns(system, system.Generators[1])
            select first.Cost + second.Cost + DispatchCost(system, network, [first.IsOn, second.IsOn], mayJump);
        return costs.Min();
    }

    private static IEnumerable<(bool[] IsOn, double Cost)> Patterns(Case system, Generator unit)
    {
        for (var bits = 0; bits < 1 << Periods; bits++)
        {
            bool[] isOn = [.. Enumerable.Range(0, Periods).Select(t => ((bits >> t) & 1) == 1)];
            var (wasOn, hours, cost, isAllowed) = (unit.InitialMw > 0, unit.InitialHours, 0.0, true);
            foreach (var on in isOn)
            {
                if (on != wasOn)
                {
                    isAllowed &= hours >= (wasOn ? unit.MinUpHours : unit.MinDownHours);
                    cost += on ? unit.StartupCost : unit.ShutdownCost;
                    (wasOn, hours) = (on, 0);
                }

                hours += system.PeriodHours;
                cost += on ? unit.NoLoadCost * system.PeriodHours : 0;
            }

            if (isAllowed)
            {
                yield return (isOn, cost);
            }
        }
    }

    private static double? DispatchCost(Case system, DcNetwork network, bool[][] isOn, bool mayJump)
    {
        using var model = new Model();
        SupplyCurve[] costs = [.. system.Generators.Select(unit => unit.Cost)];
        var periods = Enumerable.Range(0, Periods)
            .Select(_ => new DispatchPeriod(model, system, network, costs)).ToList();
        foreach (var (t, period) in periods.Index())
        {
            period.Set(system, t, costs);
            foreach (var (g, unit) in system.Generators.Take(2).Index())
            {
                period.SetUnit(g, costs[g], isOn[g][t] ? unit.MinMw : 0, isOn[g][t] ? unit.MaxMw : 0);
                var jumpMw = mayJump && isOn[g][t] != (t == 0 ? unit.InitialMw > 0 : isOn[g][t - 1]) ? unit.MinMw : 0;
                var upMw = Math.Max(jumpMw, unit.RampUpMwPerHour * system.PeriodHours);
                var downMw = Math.Max(jumpMw, unit.RampDownMwPerHour * system.PeriodHours);
                if (t > 0)
                {
                    model.AddRange(-downMw, [period.Output(g), -periods[t - 1].Output(g)], upMw);
                }
                else if (unit.InitialMw is { } initialMw)
                {
                    model.AddRange(initialMw - downMw, [period.Output(g)], initialMw + upMw);
                }
            }
        }

        return model.SolveToAnyOptimum()?.Objective * system.PeriodHours;
    }
}
