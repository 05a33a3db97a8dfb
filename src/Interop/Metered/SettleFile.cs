using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Interop.Metered;

/// <summary>Where an amount goes that lies halfway between two cents.</summary>
internal enum Halves
{
    AwayFromZero,
    ToEven,
}

/// <summary>The file that <c>bidlab settle</c> reads: a rule, and the tables to which it is applied.</summary>
internal sealed record SettleFile : Settings
{
    [Description("The settlement rule, chosen by 'rule', and its settings.")]
    public Node? Settlement { get; init; }

    [Description("A row per party: party, role (seller, buyer or trader), and optionally node and dispatched.")]
    public required TableSource Parties { get; init; }

    [Description("A row per party and interval: party, time, mwh, and optionally day_ahead_mwh and intraday_mwh.")]
    public required TableSource Meters { get; init; }

    [Description(
        "A row per node and interval: node, time, price, and optionally day_ahead_price, intraday_price and mwh.")]
    public TableSource? Prices { get; init; }

    [Description(
        "A row per contract: contract, seller, buyer, strike, mw, and optionally kind, node, first_day, last_day.")]
    public TableSource? Contracts { get; init; }

    [Description(
        "For contracts without a flat mw, a row per contract and interval: contract, time, mwh, optionally strike.")]
    public TableSource? Curves { get; init; }

    [Description(
        "A row per interval: time and mwh, positive when the system is long. By default, the parties' own sum.")]
    public TableSource? SystemImbalance { get; init; }

    [Description("Your name for any of these columns, such as {party: Customer}.")]
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    [Description("Columns of your tables that are not to be read, although they look like some of those above.")]
    public IReadOnlyList<string> IgnoreColumns { get; init; } = [];

    [Description("The local clock of every table that does not set its own, such as Europe/Berlin or +08:00.")]
    public string? TimeZone { get; init; }

    [Description("The order of dates such as 03/04/2024, in every table that does not set its own.")]
    public DateOrder? DateOrder { get; init; }

    [Description("The decimal mark, in every table that does not set its own.")]
    public DecimalMark? Decimal { get; init; }

    [Description("The encoding of every table that does not set its own. By default it is detected.")]
    public string? Encoding { get; init; }

    [Description("Whether times mark the start or the end of intervals, in every table that does not set its own.")]
    public StampSide? Stamps { get; init; }

    [Description(
        "The length of one row's interval, in every table that does not set its own. By default it is detected.")]
    [Range(1.0 / 60, 44640)]
    public double? StepMinutes { get; init; }

    [Description("The decimals to which each line's amount is rounded.")]
    [Range(0, 8)]
    public int MoneyDecimals { get; init; } = 2;

    [Description("Where an amount goes that lies halfway.")]
    public Halves Halves { get; init; }

    public Markets.Contracts.Rounding Rounding =>
        new(MoneyDecimals, Halves == Halves.ToEven ? MidpointRounding.ToEven : MidpointRounding.AwayFromZero);
}
