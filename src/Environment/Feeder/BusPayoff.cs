using BidLab.Markets;
using BidLab.Markets.Feeder;

namespace BidLab.Environments.Feeder;

/// <summary>
/// What a party earns by its decision at one bus in one period, when the others mix. The trade at the bus is exact. The
/// network's part, which needs a power flow, is interpolated in what the bus injects, with the other buses at their
/// means. It serves to choose; what is chosen is then scored on the whole feeder.
/// </summary>
internal sealed class BusPayoff
{
    private const int Steps = 64;
    private const int NetworkDraws = 8;

    // Stands for an injection that the network cannot carry.
    private const double Ruin = -1e15;

    private readonly FeederPeriod _clearing;
    private readonly IReadOnlyList<FeederPlan> _draws;
    private readonly (int Period, int Bus, int Interruptions) _at;
    private readonly double[] _injectedKw;
    private readonly double _stepKw;
    private readonly Dictionary<int, double[]> _networkProfits = [];
    private readonly Dictionary<int, (Decision[] Decisions, int Count)[]> _rivals = [];

    private BusPayoff(FeederPeriod clearing, IReadOnlyList<FeederPlan> draws, (int, int, int) at, double[] injectedKw)
    {
        (_clearing, _draws, _at, _injectedKw) = (clearing, draws, at, injectedKw);
        _stepKw = Market.Traders.Sum(trader => trader.RatingKw) / Steps;
    }

    private BusMarket Market => _clearing.Markets[_at.Bus];

    /// <summary>By period, then by shared bus.</summary>
    public static BusPayoff[][] Of(FeederPeriod clearing, IReadOnlyList<FeederPlan> draws)
    {
        var runs = draws[0].Interruptions(clearing);
        BusPayoff[] In(int period)
        {
            double[] injectedKw =
            [
                .. clearing.Markets.Select((market, bus) => draws.Take(NetworkDraws).Average(plan =>
                {
                    market.Clear(period, plan[period][bus]);
                    return market.InjectedKw;
                })),
            ];
            var run = runs[period];
            return [.. injectedKw.Select((_, bus) => new BusPayoff(clearing, draws, (period, bus, run), injectedKw))];
        }

        return [.. Enumerable.Range(0, clearing.Feeder.Case.Periods).Select(In)];
    }

    /// <summary>Given every party's decision.</summary>
    public double Profit(int party, Decision[] decisions)
    {
        Market.Clear(_at.Period, decisions);
        var profit = 0.0;
        foreach (var trader in Market.Traders)
        {
            profit += trader.Index == party ? Market.Profit(trader) : 0;
        }

        var position = Market.InjectedKw / _stepKw;
        var below = (int)Math.Floor(position);
        return profit + double.Lerp(NetworkProfits(below)[party], NetworkProfits(below + 1)[party], position - below);
    }

    /// <summary>On average over the draws of its rivals.</summary>
    public double Mean(int party, Decision own)
    {
        var sum = 0.0;
        foreach (var (decisions, count) in _rivals.GetValueOrDefault(party) ?? (_rivals[party] = Rivals(party)))
        {
            decisions[party] = own;
            sum += count * Profit(party, decisions);
        }

        return sum / _draws.Count;
    }

    // Draws in which the rivals at this bus decide alike are cleared once.
    private (Decision[], int)[] Rivals(int party)
    {
        var alike = EqualityComparer<Decision[]>.Create((a, b) => a!.SequenceEqual(b!), one => one[0].GetHashCode());
        Decision[] OfRivals(FeederPlan plan) =>
            [.. plan[_at.Period][_at.Bus].Select((one, i) => i != party && Market.Bus.Admits(i) ? one : default)];

        return [.. _draws.Select(OfRivals).CountBy(one => one, alike).Select(pair => (pair.Key, pair.Value))];
    }

    private double[] NetworkProfits(int step)
    {
        if (_networkProfits.TryGetValue(step, out var known))
        {
            return known;
        }

        foreach (var (bus, market) in _clearing.Markets.Index())
        {
            _clearing.Inject(market.Bus, bus == _at.Bus ? step * _stepKw : _injectedKw[bus]);
        }

        var parties = Enumerable.Range(0, _clearing.Feeder.Parties.Count);
        try
        {
            _clearing.Balance(_at.Period, _at.Interruptions);
            return _networkProfits[step] = [.. parties.Select(_clearing.NetworkProfit)];
        }
        catch (SolveException)
        {
            return _networkProfits[step] = [.. parties.Select(_ => Ruin)];
        }
    }
}
