using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Blocks;

/// <summary>
/// Reads an order book from a table. A row gives one volume and price for a run of periods; the rows of one order
/// share its name, and what describes the whole order need stand in only one of them.
/// </summary>
internal sealed class OrderTable
{
    private readonly Table _table;
    private readonly Problems _problems = new();
    private readonly Case _system;
    private readonly Cells<string> _names;
    private readonly Cells<string> _types;
    private readonly Cells<string> _sides;
    private readonly Cells<string> _units;
    private readonly Cells<string> _parties;
    private readonly Cells<string> _buses;
    private readonly Cells<string> _parents;
    private readonly Cells<double?> _firsts;
    private readonly Cells<double?> _lasts;
    private readonly Cells<double?> _mw;
    private readonly Cells<double?> _prices;
    private readonly Cells<double?> _minShares;
    private readonly Cells<double?> _delays;

    private OrderTable(Table table, Case system)
    {
        (_table, _system) = (table, system);
        _names = Texts(isRequired: true, "order", "name", "order_id", "id");
        _types = Texts(isRequired: true, "type", "order_type");
        _sides = Texts(isRequired: true, "side");
        _units = Texts(isRequired: false, "unit", "generator");
        _parties = Texts(isRequired: false, "party", "trader");
        _buses = Texts(isRequired: false, "bus", "node");
        _parents = Texts(isRequired: false, "parent");
        _firsts = Numbers(isRequired: true, "first_period", "period");
        _lasts = Numbers(isRequired: false, "last_period");
        _mw = Measured(Measure.Mw, isRequired: true, "mw", "volume_mw", "quantity_mw", "power_mw", "energy_mwh");
        _prices = Measured(Measure.PricePerMwh, isRequired: true, "price");
        _minShares = Measured(Measure.Share, isRequired: false, "min_share");
        _delays = Numbers(isRequired: false, "max_delay");
        _problems.ThrowIfAny();
    }

    public static List<OrderSettings> Read(TableSource source, Case system, Inputs inputs)
    {
        var table = source.Read(inputs, "order", "type", "side", "mw", "price");
        var book = new OrderTable(table, system);
        var orders = book._problems.Each(
            Enumerable.Range(0, table.RowCount).GroupBy(row => book._names[row]), book.ToOrder);
        book._problems.ThrowIfAny();

        // A misspelt optional column would otherwise drop a link or a span without a word.
        foreach (var column in table.Columns.Where(column => column.Name.Length > 0).Except(book.Used))
        {
            inputs.Notice(table.Place, $"the column '{column.Name}' is no part of an order book, and is ignored.");
        }

        return orders.Count > 0
            ? orders
            : throw new InputException(table.Place, "the order book has no rows. Add some.");
    }

    private List<TableColumn> Used { get; } = [];

    private OrderSettings ToOrder(IGrouping<string?, int> rows)
    {
        var name = rows.Key ?? throw _names.Fault(rows.First(), "Name the order in each of its rows.");
        var runs = rows.Select(Run).ToList();
        var (first, last) = (runs.Min(run => run.First), runs.Max(run => run.Last));
        var type = Word<OrderType>(_types, rows);
        var blockPrice = type == OrderType.Adjustment ? null : _prices.Common(rows);
        var (mw, prices) = (new double?[last - first + 1], new double?[last - first + 1]);
        foreach (var run in runs)
        {
            for (var k = run.First - first; k <= run.Last - first; k++)
            {
                mw[k] = mw[k] is not null
                    ? throw _firsts.Fault(
                        run.Row, $"Order {name} already has period {first + k}. Give another step its own name.")
                    : _mw[run.Row] ?? throw _mw.Fault(run.Row, "Fill it in.");
                prices[k] = blockPrice ?? _prices[run.Row] ?? throw _prices.Fault(run.Row, "Fill it in.");
            }
        }

        return Describe(rows, type) with
        {
            FirstPeriod = first,
            LastPeriod = last,
            Mw = new SeriesSetting(Array.ConvertAll(mw, volume => volume ?? 0)),
            Price = new SeriesSetting(Array.ConvertAll(prices, price => price ?? blockPrice ?? 0)),
        };
    }

    private (int Row, int First, int Last) Run(int row)
    {
        var first = Whole(_firsts, row, 1, _system.Periods);
        return (row, first, _lasts[row] is null ? first : Whole(_lasts, row, first, _system.Periods));
    }

    private OrderSettings Describe(IGrouping<string?, int> rows, OrderType type) => new()
    {
        Place = _table.PlaceOf(rows.First()),
        Name = rows.Key,
        Type = type,
        Side = Word<OrderSide>(_sides, rows),
        Unit = _units.Common(rows),
        Party = _parties.Common(rows),
        Bus = _buses.Common(rows),
        Parent = _parents.Common(rows),
        Price = 0,
        MinShare = _minShares.Common(rows) is < 0 or > 1
            ? throw _minShares.Fault(_minShares.FirstFilled(rows), "Write a share from 0 to 1.")
            : _minShares.Common(rows),
        MaxDelay = _delays.Common(rows) is null ? 0 : Whole(_delays, _delays.FirstFilled(rows), 0, _system.Periods),
    };

    private static int Whole(Cells<double?> cells, int row, int least, int most) =>
        cells[row] is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw cells.Fault(row, $"Write a whole number from {least} to {most}, or give the case more periods.");

    private static T Word<T>(Cells<string> cells, IEnumerable<int> rows)
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().ToDictionary(value => SettingKey.Word(value), StringComparer.OrdinalIgnoreCase);
        return words.TryGetValue(cells.Common(rows, StringComparer.OrdinalIgnoreCase) ?? "", out var word)
            ? word
            : throw cells.Fault(cells.FirstFilled(rows), $"Write one of {string.Join(", ", words.Keys)}.");
    }

    private Cells<string> Texts(bool isRequired, params string[] names) => Column<string>(
        isRequired, names, column => [.. column.Texts(allowBlank: true).Select(text => text.Length > 0 ? text : null)]);

    private Cells<double?> Numbers(bool isRequired, params string[] names) =>
        Column(isRequired, names, column => column.OptionalNumbers());

    // An energy is that of each period of the row's run.
    private Cells<double?> Measured(Measure measure, bool isRequired, params string[] names) =>
        Column<double?>(isRequired, names, column =>
        {
            var factor = column.FactorTo(measure, TimeSpan.FromHours(_system.PeriodHours));
            return [.. column.OptionalNumbers().Select(cell => cell is { } number ? factor.Of(number) : cell)];
        });

    private Cells<T> Column<T>(bool isRequired, string[] names, Func<TableColumn, T?[]> read)
    {
        var column = _problems.Try(() => isRequired ? _table.Column(names) : _table.Find(names));
        Used.AddRange(column is null ? [] : [column]);
        return new Cells<T>(column, column is null ? null : _problems.Try(() => read(column)));
    }

    /// <summary>A column's values, which are null where a cell is blank or the column absent.</summary>
    private sealed class Cells<T>(TableColumn? column, T?[]? values)
    {
        public T? this[int row] => values is null ? default : values[row];

        public InputException Fault(int row, string remedy) =>
            new(column!.PlaceOf(row), $"{column.Describe(row)}. {remedy}");

        public int FirstFilled(IEnumerable<int> rows) =>
            rows.FirstOrDefault(row => this[row] is not null, rows.First());

        /// <summary>The one value that the filled cells of an order's rows hold.</summary>
        public T? Common(IEnumerable<int> rows, IEqualityComparer<T>? comparer = null)
        {
            var first = FirstFilled(rows);
            comparer ??= EqualityComparer<T>.Default;
            var other = rows.FirstOrDefault(row => this[row] is { } value && !comparer.Equals(value, this[first]), -1);
            return other >= 0
                ? throw Fault(other, $"An order has only one, and its {column!.Describe(first)}. Make them agree.")
                : this[first];
        }
    }
}
