using BidLab.Markets.Solvers;

namespace BidLab.Markets.Clearing.Blocks;

/// <summary>One order in a model: its variables, which carry its cost, and the volumes that they deliver.</summary>
internal sealed class OrderVariables
{
    private readonly Order _order;
    private readonly List<(int First, Term[] Mw)> _placements = [];

    private OrderVariables(Order order)
    {
        _order = order;
    }

    /// <summary>The share of a block that is accepted, wherever it starts.</summary>
    public LinearSum Share { get; } = [];

    /// <summary>Whether a block is accepted at each of its starts; none if any share will do.</summary>
    public List<Variable> Switches { get; } = [];

    public IEnumerable<Delivery> Deliveries => _placements.SelectMany(
        placement => placement.Mw.Select((mw, k) => new Delivery(_order, placement.First + k, mw)));

    /// <summary>An order as it was submitted.</summary>
    public static OrderVariables Submitted(Model model, Order order) =>
        order.IsBlock ? Block(model, order) : Divisible(model, order);

    /// <summary>Any part of an order, each period on its own (eq. 18).</summary>
    public static OrderVariables Divisible(Model model, Order order)
    {
        var variables = new OrderVariables(order);
        var volumes = order.Mw.Zip(order.Prices, (mw, price) => (Term)Volume(model, order, mw, price));
        variables._placements.Add((order.First, [.. volumes]));
        return variables;
    }

    public Award Read(Solution solution)
    {
        var awards = _placements.Select(placement => new Award(
            placement.First,
            Array.ConvertAll(placement.Mw, mw => Math.Max(0, mw.Coefficient * solution[mw.Variable]))));
        return awards.FirstOrDefault(award => !award.IsEmpty)
            ?? new Award(_placements[0].First, new double[_order.Mw.Length]);
    }

    // One variable, the accepted peak, scales the whole profile (eqs. 4, 7 and 13). With a minimum share or a choice of
    // starts, each start has a switch: min share * switch <= share <= switch, and at most one switch is on.
    private static OrderVariables Block(Model model, Order order)
    {
        var variables = new OrderVariables(order);
        var peakMw = order.Mw.Max();
        for (var delay = 0; delay <= order.MaxDelay; delay++)
        {
            var peak = Volume(model, order, peakMw, order.Prices[0] * order.Mw.Sum() / peakMw);
            variables._placements.Add((order.First + delay, [.. order.Mw.Select(mw => mw / peakMw * peak)]));
            variables.Share.Add(1 / peakMw * peak);
            if (order.MinShare > 0 || order.MaxDelay > 0)
            {
                var isAccepted = model.AddInteger(0, 1);
                model.AddAtMost([peak, -peakMw * isAccepted], 0);
                model.AddAtLeast([peak, -order.MinShare * peakMw * isAccepted], 0);
                variables.Switches.Add(isAccepted);
            }
        }

        if (variables.Switches.Count > 1)
        {
            model.AddAtMost([.. variables.Switches], 1);
        }

        return variables;
    }

    // Tied orders share in proportion to their size, and tied buyers take all that they can.
    private static Variable Volume(Model model, Order order, double mostMw, double price) =>
        model.Add(new Column(0, mostMw, order.Sign * price, 0) { TieRank = order.Side == OrderSide.Sell ? 0 : -1 });
}
