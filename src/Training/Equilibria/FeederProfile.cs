using BidLab.Agents.RegretMatching;
using BidLab.Environments;
using BidLab.Environments.Feeder;
using BidLab.Markets;
using BidLab.Markets.Feeder;

namespace BidLab.Training.Equilibria;

/// <summary>A plan of a feeder in which the limits at some buses and periods are drawn.</summary>
internal sealed class FeederProfile(FeederPeriod clearing, FeederPlan plan)
{
    private const int Cells = 30;
    private const int Rounds = 1000;

    private readonly Dictionary<(int Period, int Bus, int Party), Strategy> _limits = [];

    public FeederPlan Plan => plan;

    public bool IsPure => _limits.Count == 0;

    /// <summary>With storage as planned, mixes the limits wherever some party would gain by changing its own.</summary>
    public static FeederProfile Mixed(FeederPeriod clearing, FeederPlan plan)
    {
        var profile = new FeederProfile(clearing, plan);
        foreach (var (period, payoffs) in BusPayoff.Of(clearing, [plan]).Index())
        {
            foreach (var (bus, payoff) in payoffs.Index())
            {
                profile.MixIfUnsettled(period, bus, payoff);
            }
        }

        return profile;
    }

    public Strategy Limit(int period, int bus, int party) =>
        _limits.GetValueOrDefault((period, bus, party)) ?? Strategy.Pure([plan[period][bus][party].Limit]);

    public FeederPlan[] Draw(int plays, long seed)
    {
        var (uniforms, limit) = (new StratifiedDraws(plays, seed), new double[1]);
        FeederPlan Play(int play)
        {
            var drawn = plan.Copy();
            foreach (var (decision, ((period, bus, party), strategy)) in _limits.Index())
            {
                strategy.Draw(uniforms.Of(play, decision), limit);
                drawn[period][bus][party] = drawn[period][bus][party] with { Limit = limit[0] };
            }

            return drawn;
        }

        return [.. Enumerable.Range(0, plays).Select(Play)];
    }

    // Regret matching among the parties at one bus in one period.
    private void MixIfUnsettled(int period, int bus, BusPayoff payoff)
    {
        var traders = clearing.Markets[bus].Traders;
        Decision[] decisions = [.. plan[period][bus]];
        double ProfitAt(Trader trader, double limit)
        {
            var kept = decisions[trader.Index];
            decisions[trader.Index] = kept with { Limit = limit };
            var profit = payoff.Profit(trader.Index, decisions);
            decisions[trader.Index] = kept;
            return profit;
        }

        // A gain of under a thousandth of the bus's bill is not worth mixing for.
        var bill = clearing.Terms.Tariff[period] * clearing.Markets[bus].Bus.LoadKw[period];
        double Gain(Trader trader) => Enumerable.Range(0, Cells + 1)
            .Select(k => double.Lerp(trader.Party.LowestOffer, trader.Party.HighestOffer, (double)k / Cells))
            .Max(limit => ProfitAt(trader, limit)) - payoff.Profit(trader.Index, decisions);

        if (traders.Max(Gain) <= 1e-3 * bill * clearing.Feeder.Case.PeriodHours)
        {
            return;
        }

        var (rng, limit) = (new Rng(period), new double[1]);
        var bidders = Array.ConvertAll(traders, trader => new Bidder(
            new BoxSpace(1, trader.Party.LowestOffer, trader.Party.HighestOffer), Cells, new Workload(Payoff: 1)));
        var hindsight = Array.ConvertAll<Trader, ValuesAlong>(traders, trader => (line, positions, values) =>
        {
            for (var k = 0; k < positions.Length; k++)
            {
                line.Write(positions[k], limit);
                values[k] = ProfitAt(trader, limit[0]);
            }
        });
        for (var round = 1; round <= Rounds; round++)
        {
            foreach (var (trader, bidder) in traders.Zip(bidders))
            {
                bidder.Act(limit, rng.NextDouble(), rng);
                decisions[trader.Index] = decisions[trader.Index] with { Limit = limit[0] };
            }

            foreach (var (bidder, values) in bidders.Zip(hindsight))
            {
                bidder.Learn(values, Bidder.WeightAt((double)round / Rounds), rng);
            }
        }

        foreach (var (trader, bidder) in traders.Zip(bidders))
        {
            _limits[(period, bus, trader.Index)] = bidder.Frozen;
        }
    }
}
