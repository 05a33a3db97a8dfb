using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>How the prices of short periods become the price of a longer one.</summary>
internal enum PriceAverage
{
    Plain,
    Volume,
}

/// <summary>Joins periods into the rule's settlement intervals: volumes add up, and prices are averaged.</summary>
internal sealed class Coarsening<T>(Trading<T> fine, int joined, PriceAverage average, Rounding rounding)
    where T : IFloatingPoint<T>
{
    private readonly int _periods = fine.Periods / joined;

    public Trading<T> Apply() => joined == 1 ? fine : fine with
    {
        PeriodMinutes = fine.PeriodMinutes * joined,
        Hours = Each(first => fine.Hours[first]),
        MeteredMwh = Array.ConvertAll(fine.MeteredMwh, Sums),
        DayAheadMwh = fine.DayAheadMwh?.Select(mwh => mwh is null ? null : Sums(mwh)).ToArray(),
        IntradayMwh = fine.IntradayMwh?.Select(mwh => mwh is null ? null : Sums(mwh)).ToArray(),
        SystemImbalanceMwh = fine.SystemImbalanceMwh is { } imbalance ? Sums(imbalance) : null,
        RealTimePrices = Prices(fine.RealTimePrices, fine.MeteredMwh),
        DayAheadPrices = fine.DayAheadPrices is { } dayAhead ? Prices(dayAhead, fine.DayAheadMwh) : null,
        IntradayPrices = fine.IntradayPrices is { } intraday ? Prices(intraday, fine.IntradayMwh) : null,
        Contracts = [.. fine.Contracts.Select(Join)],
    };

    private TValue[] Each<TValue>(Func<int, TValue> fromFirstPeriod) =>
        [.. Enumerable.Range(0, _periods).Select(period => fromFirstPeriod(period * joined))];

    private T[] Sums(T[] values) => Each(first => Amounts.Sum<T>(values.AsSpan(first, joined)));

    private T[] Means(T[] values, T[]? weights) => Each(first => rounding.Price(
        Amounts.Mean<T>(values.AsSpan(first, joined), weights is null ? [] : weights.AsSpan(first, joined))));

    // By volume, a node's price is weighted by what the parties there traded in that market.
    private T[][] Prices(T[][] prices, T[]?[]? volumes)
    {
        var weights = new T[]?[prices.Length];
        for (var party = 0; party < fine.Parties.Count && average == PriceAverage.Volume; party++)
        {
            if (fine.Parties[party].Node is { } node && volumes?[party] is { } mwh)
            {
                weights[node] = [.. mwh.Select((one, t) => T.Abs(one) + (weights[node] is { } sum ? sum[t] : T.Zero))];
            }
        }

        return [.. prices.Zip(weights, Means)];
    }

    private Contract<T> Join(Contract<T> contract)
    {
        var periods = Enumerable.Range(0, fine.Periods).ToList();
        T[] mwh = [.. periods.Select(contract.MwhIn)];
        var strike = contract.Strike.Length == 1 ? contract.Strike : Means([.. periods.Select(contract.StrikeIn)], mwh);
        return contract with { Mwh = Sums(mwh), Strike = strike, FirstPeriod = 0, EndPeriod = int.MaxValue };
    }
}
