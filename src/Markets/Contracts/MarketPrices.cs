using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>Who trades at the average price of their zone.</summary>
internal enum ZonalParties
{
    All,
    Buyers,
}

/// <summary>
/// One market's prices as the parties see them: at their nodes, in their zones, and at the reference point.
/// </summary>
internal sealed class MarketPrices<T>
    where T : IFloatingPoint<T>
{
    private readonly Trading<T> _trading;
    private readonly T[][] _nodal;
    private readonly T[]?[] _volumes;
    private readonly Rounding _rounding;
    private readonly T[][] _byParty;
    private readonly HashSet<int> _zonedNodes = [];

    /// <param name="trading">The parties and nodes.</param>
    /// <param name="nodal">The market's prices, by node and period.</param>
    /// <param name="volumes">Each party's load or output in that market, by which prices are averaged.</param>
    /// <param name="rule">Names the reference node and the zones.</param>
    /// <param name="rounding">For averages.</param>
    public MarketPrices(Trading<T> trading, T[][] nodal, T[]?[] volumes, ContractRule rule, Rounding rounding)
    {
        (_trading, _nodal, _volumes, _rounding) = (trading, nodal, volumes, rounding);
        Reference = rule.ReferenceNode is { } name
            ? nodal[rule.FindNode(trading.Nodes, name)]
            : LoadWeighted([.. Enumerable.Range(0, nodal.Length)]);

        T[][] zonal = [.. nodal];
        foreach (var nodes in rule.FindZones(trading.Nodes))
        {
            var average = LoadWeighted(nodes);
            Array.ForEach(nodes, node => zonal[node] = average);
            _zonedNodes.UnionWith(nodes);
        }

        _byParty =
        [
            .. trading.Parties.Select(party => party.Node is not { } node ? Reference
                : rule.Zonal == ZonalParties.All || party.Role == Role.Buyer ? zonal[node]
                : nodal[node]),
        ];
    }

    /// <summary>By period: the load-weighted price, or the price at the rule's reference node.</summary>
    public T[] Reference { get; }

    public T At(int party, int period) => _byParty[party][period];

    public bool IsInZone(Party party) => party.Node is { } node && _zonedNodes.Contains(node);

    /// <summary>The price against which a contract's difference is paid.</summary>
    public T Against(Contract<T> contract, int period) =>
        contract.Node is { } node ? _nodal[node][period] : Reference[period];

    // Where no load is served, output weighs the prices, and failing that they count equally.
    private T[] LoadWeighted(int[] nodes)
    {
        var loads = Members(nodes, Role.Buyer);
        var outputs = Members(nodes, Role.Seller);
        var prices = new T[_trading.Periods];
        for (var t = 0; t < prices.Length; t++)
        {
            prices[t] = nodes.Length == 1 ? _nodal[nodes[0]][t]
                : TryWeigh(loads, t, out var mean) || TryWeigh(outputs, t, out mean) ? _rounding.Price(mean)
                : _rounding.Price(Amounts.Mean<T>([.. nodes.Select(node => _nodal[node][t])], []));
        }

        return prices;
    }

    private List<(T[] Prices, T[] Mwh)> Members(int[] nodes, Role role)
    {
        var members = new List<(T[], T[])>();
        for (var p = 0; p < _volumes.Length; p++)
        {
            if (_trading.Parties[p] is { Node: { } node } party && party.Role == role && nodes.Contains(node))
            {
                members.Add((_nodal[node], _volumes[p] ?? _trading.MeteredMwh[p]));
            }
        }

        return members;
    }

    private static bool TryWeigh(List<(T[] Prices, T[] Mwh)> members, int period, out T mean)
    {
        var (money, totalMwh) = (T.Zero, T.Zero);
        foreach (var (prices, mwh) in members)
        {
            var served = T.Max(T.Zero, mwh[period]);
            money += served * prices[period];
            totalMwh += served;
        }

        mean = T.IsZero(totalMwh) ? T.Zero : money / totalMwh;
        return !T.IsZero(totalMwh);
    }
}
