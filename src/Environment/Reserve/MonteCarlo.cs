using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Reserve;
using MathNet.Numerics.Statistics;

namespace BidLab.Environments.Reserve;

/// <summary>
/// Days on which each period draws its own scenario, with their true cost and the operator's net revenue after
/// congestion rent. The draws depend only on the seed and the probabilities, so designs meet the same days.
/// </summary>
internal sealed class MonteCarlo
{
    private const int PointsShown = 200;

    public MonteCarlo(ReserveCase study, ReservePeriod[] periods, TwoStageSettlement settlement, int samples, long seed)
    {
        static double OperatorsBalance(Action<Ledger> post)
        {
            var ledger = new Ledger();
            post(ledger);
            return ledger.Balance(Account.Operator);
        }

        var costAhead = periods.Sum(study.CostAhead);
        var revenueAhead = periods.Index()
            .Sum(one => OperatorsBalance(ledger => settlement.PostExAnte(ledger, one.Index, one.Item)));
        var realTime = periods.Select((cleared, t) => Array.ConvertAll(cleared.Recourse, recourse => (
            Cost: study.CostInRealTime(recourse),
            Revenue: OperatorsBalance(ledger => settlement.PostExPost(ledger, t, recourse))))).ToList();

        var rng = new Rng(seed);
        for (var sample = 1; sample <= samples; sample++)
        {
            var (cost, revenue) = (costAhead, revenueAhead);
            foreach (var outcomes in realTime)
            {
                if (Draw(study, rng) is { } scenario)
                {
                    (cost, revenue) = (cost + outcomes[scenario].Cost, revenue + outcomes[scenario].Revenue);
                }
            }

            Cost.Push(cost);
            NetRevenue.Push(revenue);
            if (sample % Math.Max(2, samples / PointsShown) == 0)
            {
                Progress.Add(sample, Cost.Mean, NetRevenue.Mean, StandardError);
            }
        }
    }

    public RunningStatistics Cost { get; } = new();

    public RunningStatistics NetRevenue { get; } = new();

    /// <summary>Of the mean net revenue.</summary>
    public double StandardError => NetRevenue.StandardDeviation / Math.Sqrt(NetRevenue.Count);

    /// <summary>The running means.</summary>
    public ResultTable Progress { get; } =
        new("monte-carlo", "samples", "mean_cost", "mean_net_revenue", "standard_error");

    // Null is the base case.
    private static int? Draw(ReserveCase study, Rng rng)
    {
        var left = rng.NextDouble();
        for (var scenario = 0; scenario < study.Scenarios.Count; scenario++)
        {
            if ((left -= study.Scenarios[scenario].Probability) < 0)
            {
                return scenario;
            }
        }

        return null;
    }
}
