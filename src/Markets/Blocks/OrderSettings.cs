using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Blocks;

/// <summary>An order as it is written, in <c>blocks.orders</c> or in the rows of a table.</summary>
internal sealed record OrderSettings : Settings
{
    [Description("By default that of its unit or party, or else O1, O2, ... in file order.")]
    public string? Name { get; init; }

    [Description("sustaining: one price, flat power. flux: one price, a profile. adjustment: each period on its own.")]
    public required OrderType Type { get; init; }

    [Description("Whether it sells or buys.")]
    public OrderSide Side { get; init; }

    [Description("The generator that delivers it, and that then sells only through orders.")]
    public string? Unit { get; init; }

    [Description("The trader that places it, if no unit does. By default, the order is a party of its own.")]
    public string? Party { get; init; }

    [Description("Where a trader delivers. Omit it in a case with a single node.")]
    public string? Bus { get; init; }

    [Description("Its first period, counted from 1.")]
    [Range(1, Limits.Periods)]
    public int FirstPeriod { get; init; } = 1;

    [Description("Its last period. By default, as far as its lists go, or else to the end.")]
    [Range(1, Limits.Periods)]
    public int? LastPeriod { get; init; }

    [Description("Its volume: a number, or one for each of its periods. By default, all that its unit has available.")]
    [Measured(Measure.Mw)]
    public SeriesSetting? Mw { get; init; }

    [Description("Its limit price per MWh. An adjustment block may have one for each of its periods.")]
    [Measured(Measure.PricePerMwh)]
    public required SeriesSetting Price { get; init; }

    [Description("The least share of a block that may be accepted. By default 1 for flux and 0 for sustaining.")]
    [Range(0.0, 1.0)]
    public double? MinShare { get; init; }

    [Description("Makes a linked block: the name of the block whose accepted share this one's may not exceed.")]
    public string? Parent { get; init; }

    [Description("Makes a movable block: how many periods later the auction may start it.")]
    [Range(0, 1000)]
    public int MaxDelay { get; init; }

    [Description("Places a separate order on each day, with periods counted from that day's first.")]
    public bool EachDay { get; init; }

    public InputException Fault(string message) => new(Place, $"order {Name} {message}");

    /// <summary>The order within a run of periods: the whole case, or one day.</summary>
    public Order ToOrder(Case system, Inputs inputs, (int First, int Count) span)
    {
        RefuseConflicts();
        int? g = Unit is null ? null : UnitNames.Find(system, Unit, Place);
        var unit = g is null ? null : system.Generators[g.Value];
        var (mw, prices) = (Mw?.Read(system.PeriodHours, inputs).Values, Price.Read(system.PeriodHours, inputs).Values);
        var length = Length(EachDay ? system.PeriodsPerDay : system.Periods, mw, prices);

        // A daily order is cut short on a short day, and one that runs to the day's end is longer on a long one.
        var first = span.First + FirstPeriod - 1;
        var runsToEnd = LastPeriod is null && mw is null or [_] && prices is [_];
        var room = Math.Max(0, span.First + span.Count - first);
        var periods = Enumerable.Range(0, runsToEnd ? room : Math.Min(length, room)).ToList();
        var order = new Order(
            Name!,
            Type,
            first,
            [.. periods.Select(k => mw is null ? unit!.UpperMw(first + k) : new Series(mw)[k])],
            [.. periods.Select(k => new Series(prices)[k])])
        {
            Side = Side,
            Party = unit?.Firm ?? Party ?? Name!,
            Unit = g,
            Bus = unit?.Bus ?? FindBus(system),
            MinShare = MinShare ?? (Type == OrderType.Flux ? 1 : 0),
            MaxDelay = Math.Min(MaxDelay, room - periods.Count),
            Parent = Parent,
        };
        CheckValues(order);
        return order;
    }

    private void RefuseConflicts()
    {
        if (Unit is not null && (Side == OrderSide.Buy || Party is not null || Bus is not null))
        {
            throw Fault(
                "has a unit, which sells for its owner at its own bus. Remove the unit, or the side, party and bus.");
        }

        if (Unit is null && Mw is null)
        {
            throw Fault("has no volume. Give it mw.");
        }

        if (Type == OrderType.Adjustment && (MinShare > 0 || Parent is not null || MaxDelay > 0))
        {
            throw Fault(
                "is an adjustment block, which takes no min_share, parent or max_delay. Make it flux or sustaining.");
        }
    }

    private int Length(int periods, double[]? mw, double[] prices)
    {
        var listed = Math.Max(mw?.Length ?? 1, prices.Length);
        var last = LastPeriod ?? (listed > 1 ? FirstPeriod + listed - 1 : Math.Max(periods, FirstPeriod));
        var length = last - FirstPeriod + 1;
        if (length < 1)
        {
            throw Fault($"ends in period {last}, before it starts in period {FirstPeriod}. Correct one of them.");
        }

        if (last + MaxDelay > periods)
        {
            throw Fault(
                $"can reach period {last + MaxDelay}, but the {(EachDay ? "day" : "case")} has {periods}. "
                + "Shorten the order or its max_delay, or set the case's periods.");
        }

        var wrong = Array.Find([mw?.Length ?? 1, prices.Length], count => count != 1 && count != length);
        return wrong == 0
            ? length
            : throw Fault($"covers {length} periods, but has a list of {wrong} values. Give one, or one for each.");
    }

    private int FindBus(Case system)
    {
        var names = system.Buses.Select(bus => bus.Name).ToList();
        if (Bus is null)
        {
            return names.Count == 1 ? 0 : throw Fault("has no bus. Add one, or name its unit.");
        }

        return names.Contains(Bus)
            ? names.IndexOf(Bus)
            : throw Fault($"is at unknown bus {Bus}. {Spelling.Suggest(Bus, names)}");
    }

    private void CheckValues(Order order)
    {
        if (order.Mw.Any(mw => mw < 0))
        {
            throw Fault("has a negative volume. Write it as positive, with side: buy to buy.");
        }

        if (order.Mw.Concat(order.Prices).Any(value => Math.Abs(value) > Limits.Magnitude))
        {
            throw Fault($"has a volume or price beyond {Limits.Magnitude:0e0}. Correct it.");
        }

        if (order.IsBlock && order.Prices.Distinct().Count() > 1)
        {
            throw Fault($"is a {SettingKey.Word(Type)} block with several prices. Give it one, or make it adjustment.");
        }

        if (Type == OrderType.Sustaining && order.Mw.Distinct().Count() > 1)
        {
            throw Fault(
                "is a sustaining block whose power varies. Give it one mw for all its periods, or make it flux.");
        }
    }
}
