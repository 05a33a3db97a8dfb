using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>The prices of each market, by node and interval.</summary>
internal sealed record PriceTable(string[] Nodes, decimal[][] RealTime, decimal[][]? DayAhead, decimal[][]? Intraday)
{
    /// <summary>The one node of a table that names none.</summary>
    public const string Everywhere = "";

    /// <summary>For a tariff, which needs no prices.</summary>
    public static PriceTable None(Intervals intervals) => new([Everywhere], [new decimal[intervals.Count]], null, null);

    public static PriceTable Read(Sheets sheets, ContractRule rule, MeterTable meters)
    {
        var file = sheets.File;
        var source = file.Prices ?? throw new InputException(file.Place, "this rule needs prices. Add 'prices: FILE'.");
        return sheets.Read(source, ["node", "price"], hasIntervals: true, sheet => Read(sheet, file, rule, meters));
    }

    private static PriceTable Read(Sheet sheet, SettleFile file, ContractRule rule, MeterTable meters)
    {
        var column = sheet.Find("node");
        string[] nodes = column is null
            ? [Everywhere]
            : [.. Sheet.Names(column).Distinct().Order(StringComparer.Ordinal)];
        var keys = column is null ? new int[sheet.Table.RowCount] : Sheet.Lookup(column, nodes, "prices");
        var rows = IntervalRows.Of(sheet.Table, column, keys, meters.Intervals);
        var weights = rows.IsFiner && rule.Average == PriceAverage.Volume ? Weights(sheet) : null;

        var problems = new Problems();
        var covers = problems.Each(
            nodes.Index(),
            node => rows.Find(
                node.Index, column is null ? "the price" : $"the node '{node.Item}'", 0, meters.Intervals.Count));
        decimal[][]? Prices(TableColumn? prices) =>
            prices is not null && sheet.Amounts(prices, Measure.PricePerMwh) is var cells
                ? [.. covers.Select(cover => cover.Prices(row => cells[row], weights, file.Rounding))]
                : null;
        decimal[][]? Forward(string name, bool isNeeded) => rule.SettlesSchedules
            ? problems.Try(() => Prices(isNeeded ? sheet.Column(name) : sheet.Find(name)))
            : null;

        var table = new PriceTable(
            nodes,
            problems.Try(() => Prices(sheet.Column("price")))!,
            Forward("day_ahead_price", meters.DayAheadMwh is not null),
            Forward("intraday_price", meters.IntradayMwh is not null));
        problems.ThrowIfAny();
        return table;
    }

    /// <summary>The node at which a party trades, or null for a trader at the reference price.</summary>
    public int? NodeOf(PartyRow party)
    {
        if (Nodes is [Everywhere] || (Nodes.Length == 1 && party.Node.Length == 0))
        {
            return 0;
        }

        if (party is { Role: Role.Trader, Node: "" })
        {
            return null;
        }

        var fault = party.Node.Length == 0 ? "has no node" : $"is at '{party.Node}', which is not in the prices table";
        return Array.BinarySearch(Nodes, party.Node, StringComparer.Ordinal) is >= 0 and var node
            ? node
            : throw new InputException(
                party.Place,
                $"in row {party.Place.Line}, '{party.Name}' {fault}. {Spelling.Suggest(party.Node, Nodes)}");
    }

    private static Func<int, decimal> Weights(Sheet sheet)
    {
        var volumes = sheet.Find("mwh")?.Decimals() ?? throw new InputException(
            sheet.Table.Place,
            "the prices are finer than the meters, so averaging them by volume needs a column 'mwh' here. Add it, or "
            + "set settlement.average to plain.");
        return row => volumes[row];
    }
}
