using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>Applies a rule to one party at a time, so that a large settlement never holds all of its lines.</summary>
internal sealed class Settler<T>
    where T : IFloatingPoint<T>
{
    public Settler(Trading<T> trading, ContractRule rule, Rounding rounding)
    {
        (Rule, Rounding) = (rule, rounding);
        var joined = rule.PeriodsPerInterval(trading.PeriodMinutes, trading.Hours);
        Trading = new Coarsening<T>(trading, joined, rule.Average, rounding).Apply();
        Positions = new Positions<T>(Trading);
        RealTime = Prices(rule.SpotPrices(Trading), Trading.MeteredMwh);
        if (rule.SettlesSchedules)
        {
            DayAhead = Trading.DayAheadPrices is { } early
                ? Prices(early, Trading.DayAheadMwh ?? Trading.MeteredMwh)
                : null;
            Intraday = Trading.IntradayPrices is { } late ? Prices(late, Trading.MeteredMwh) : null;
        }
    }

    /// <summary>In the rule's settlement intervals.</summary>
    public Trading<T> Trading { get; }

    public ContractRule Rule { get; }

    public Rounding Rounding { get; }

    public Positions<T> Positions { get; }

    public MarketPrices<T> RealTime { get; }

    public MarketPrices<T>? DayAhead { get; }

    public MarketPrices<T>? Intraday { get; }

    /// <summary>Replaces the contents of a list with a party's lines for each period.</summary>
    public void Write(int party, List<StatementLine<T>> lines)
    {
        lines.Clear();
        var statement = new Statement<T>(this, party, lines);
        for (var period = 0; period < Trading.Periods; period++)
        {
            Rule.Settle(statement, period);
        }
    }

    private MarketPrices<T> Prices(T[][] nodal, T[]?[] volumes) => new(Trading, nodal, volumes, Rule, Rounding);
}
