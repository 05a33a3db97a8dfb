using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>Reads the contracts, each with a flat volume or a curve.</summary>
internal sealed class ContractTable
{
    private readonly Table _table;
    private readonly Intervals _intervals;
    private readonly Rounding _rounding;
    private readonly string[] _names;
    private readonly int[] _sellers;
    private readonly int[] _buyers;
    private readonly int[]? _nodes;
    private readonly ContractKind[]? _kinds;
    private readonly decimal?[]? _strikes;
    private readonly decimal?[]? _mw;
    private readonly DateTimeOffset?[]? _firstDays;
    private readonly DateTimeOffset?[]? _lastDays;
    private readonly CurveTable? _curves;

    private ContractTable(Sheet sheet, Sheets sheets, string[] parties, string[] nodes, Intervals intervals)
    {
        var file = sheets.File;
        (_table, _intervals, _rounding) = (sheet.Table, intervals, file.Rounding);
        var problems = new Problems();
        TCell[]? Optional<TCell>(string name, Func<TableColumn, TCell[]> read) =>
            problems.Try(() => sheet.Find(name) is { } column ? read(column) : null);

        _names = problems.Try(() => Sheet.UniqueNames(sheet.Column("contract")))!;
        _sellers = problems.Try(() => Sheet.Lookup(sheet.Column("seller"), parties, "parties", allowBlank: true))!;
        _buyers = problems.Try(() => Sheet.Lookup(sheet.Column("buyer"), parties, "parties", allowBlank: true))!;
        _nodes = nodes is [PriceTable.Everywhere]
            ? null
            : Optional("node", column => Sheet.Lookup(column, nodes, "prices", allowBlank: true));
        _kinds = Optional("kind", column => Sheet.Words<ContractKind>(column));
        _strikes = Optional("strike", column => sheet.OptionalAmounts(column, Measure.PricePerMwh));
        _mw = Optional("mw", column => sheet.OptionalAmounts(column, Measure.Mw));
        _firstDays = Optional("first_day", column => _table.Moments(column, allowBlank: true));
        _lastDays = Optional("last_day", column => _table.Moments(column, allowBlank: true));
        problems.ThrowIfAny();
        _curves = file.Curves is null ? null : sheets.Read(
            file.Curves,
            ["contract", "mwh"],
            hasIntervals: true,
            curves => new CurveTable(curves, _names, intervals, _rounding));
    }

    public static List<Contract<decimal>> Read(Sheets sheets, string[] parties, string[] nodes, Intervals intervals)
    {
        var file = sheets.File;
        if (file.Contracts is null)
        {
            return file.Curves is null
                ? []
                : throw new InputException(file.Place, "curves need contracts. Add that table.");
        }

        var table = sheets.Read(
            file.Contracts,
            ["seller", "buyer"],
            hasIntervals: false,
            sheet => new ContractTable(sheet, sheets, parties, nodes, intervals));
        var problems = new Problems();
        var contracts = problems.Each(Enumerable.Range(0, table._names.Length), table.ReadRow);
        problems.ThrowIfAny();
        if (contracts.FindAll(contract => contract.FirstPeriod == contract.EndPeriod) is [var idle, ..] all)
        {
            sheets.Inputs.Notice(
                table._table.Place,
                $"the contract '{idle.Name}'{(all.Count > 1 ? $" and {all.Count - 1} more cover" : " covers")} none of "
                + "the metered days. If that is a slip, check first_day, last_day and date_order.");
        }

        return contracts;
    }

    private Contract<decimal> ReadRow(int row)
    {
        if (_sellers[row] == _buyers[row])
        {
            var fault = _sellers[row] < 0 ? "has no seller or buyer. Name one." : "has one party on both sides.";
            throw Fault(row, fault);
        }

        var (first, end) = Span(row);
        var (mwh, strikes) = first == end ? ([0], [0]) : Terms(row, first, end);
        static int? Given(int? position) => position >= 0 ? position : null;
        return new Contract<decimal>(_names[row], Given(_sellers[row]), Given(_buyers[row]), mwh, strikes)
        {
            Kind = _kinds?[row] ?? ContractKind.Physical,
            Node = Given(_nodes?[row]),
            FirstPeriod = first,
            EndPeriod = end,
        };
    }

    // Both days are included, by the meters' clock.
    private (int First, int End) Span(int row)
    {
        var (firstDay, lastDay) = (_firstDays?[row]?.Date, _lastDays?[row]?.Date);
        if (lastDay < firstDay)
        {
            throw Fault(row, "ends before it starts. Check first_day, last_day and date_order.");
        }

        var before = _intervals.Starts.Count(start => start.Date < firstDay);
        var after = _intervals.Starts.Count(start => start.Date > lastDay);
        return (before, _intervals.Count - after);
    }

    private (decimal[] Mwh, decimal[] Strikes) Terms(int row, int first, int end)
    {
        var curve = _curves?.Of(row, first, end);
        var mwh = (_mw?[row], curve?.Mwh) switch
        {
            ({ } mw, null) => [_rounding.Energy(mw * _intervals.Step.Ticks / TimeSpan.TicksPerHour)],
            (null, { } shaped) => shaped,
            (null, null) => throw Fault(row, "has no volume. Give it mw, or rows in the curves table."),
            _ => throw Fault(row, "has both mw and a curve. Remove one."),
        };
        var strikes = (_strikes?[row], curve?.Strikes) switch
        {
            ({ } strike, null) => [strike],
            (null, { } shaped) => shaped,
            (null, null) => throw Fault(row, "has no strike. Give it one here, or in every row of its curve."),
            _ => throw Fault(row, "has a strike both here and in its curve. Remove one."),
        };
        return (mwh, strikes);
    }

    private InputException Fault(int row, string fault) =>
        new(_table.PlaceOf(row), $"in row {_table.PlaceOf(row).Line}, the contract '{_names[row]}' {fault}");
}
