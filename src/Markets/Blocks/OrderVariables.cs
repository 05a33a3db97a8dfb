using BidLab.Markets.Solvers;

namespace BidLab.Markets.Blocks;

/// <summary>One order in a model: its variables, which carry its cost, and the volumes that they deliver.</summary>
internal sealed class OrderVariables
{
    private readonly Model _model;
    private readonly Order _order;
    private readonly List<(int First, Term[] Mw)> _placements = [];

    private OrderVariables(Model model, Order order)
    {
        (_model, _order) = (model, order);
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
        var variables = new OrderVariables(model, order);
        var volumes = order.Mw.Zip(order.Prices, (mw, price) => (Term)Volume(model, order, mw, price));
        variables._placements.Add((order.First, [.. volumes]));
        return variables;
    }

    /// <summary>Gives a submitted order other prices.</summary>
    public void Reprice(Order order)
    {
        foreach (var (_, volumes) in _placements)
        {
            for (var k = 0; k < (order.IsBlock ? 1 : volumes.Length); k++)
            {
                var price = order.IsBlock ? PricePerPeakMw(order) : order.Prices[k];
                _model.SetCost(volumes[k].Variable, order.Sign * price);
            }
        }
    }

    /// <summary>Gives a divisible order other volumes, all at one price.</summary>
    public void Set(double[] mostMw, double price)
    {
        for (var k = 0; k < mostMw.Length; k++)
        {
            var volume = _placements[0].Mw[k].Variable;
            _model.SetBounds(volume, 0, mostMw[k]);
            _model.SetCost(volume, _order.Sign * price);
        }
    }

    public Award Read(Solution solution)
    {
        foreach (var (first, volumes) in _placements)
        {
            var award = new Award(
                first, Array.ConvertAll(volumes, mw => Math.Max(0, mw.Coefficient * solution[mw.Variable])));
            if (!award.IsEmpty)
            {
                return award;
            }
        }

        return new Award(_placements[0].First, new double[_order.Mw.Length]);
    }

    private static double PricePerPeakMw(Order block) => block.Prices[0] * block.Mw.Sum() / block.Mw.Max();

    // One variable, the accepted peak, scales the whole profile (eqs. 4, 7 and 13). With a minimum share or a choice of
    // starts, each start has a switch: min share * switch <= share <= switch, and at most one switch is on.
    private static OrderVariables Block(Model model, Order order)
    {
        var variables = new OrderVariables(model, order);
        var peakMw = order.Mw.Max();
        for (var delay = 0; delay <= order.MaxDelay; delay++)
        {
            var peak = Volume(model, order, peakMw, PricePerPeakMw(order));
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
