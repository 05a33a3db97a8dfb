using System.Globalization;
using BidLab.Markets.Cases.SeriesTables;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Cases;

/// <summary>A series as it is written: a number, a list with one value per period, or a column of a table.</summary>
internal sealed class SeriesSetting : IBindable<SeriesSetting>, IMeasured
{
    private readonly double[] _values;

    public SeriesSetting(params double[] values)
    {
        _values = values;
    }

    public static IReadOnlyList<Type> Shapes =>
        [typeof(double), typeof(IReadOnlyList<double>), typeof(string), typeof(SeriesTableSettings)];

    public Place Place { get; private init; }

    public bool IsConstant => _values.Length == 1;

    private SeriesTableSettings? Table { get; init; }

    private string Numbers => string.Join(", ", _values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    public static implicit operator SeriesSetting(double value) => new(value);

    public static SeriesSetting Bind(Node node, string key) => node switch
    {
        ListNode { Items.Count: 0 } => throw new InputException(node.Place, $"'{key}' is empty. Give it a value."),
        ListNode => new([.. Binder.Bind<IReadOnlyList<double>>(node, key)]) { Place = node.Place },
        MapNode => new() { Table = Binder.Bind<SeriesTableSettings>(node, key), Place = node.Place },
        ScalarNode { Text: var text } when Path.GetExtension(text) is ['.', _, _, _, ..] extension
            && extension[1..].All(char.IsAsciiLetter) => Bind(Nodes.Map(node.Place, ("file", node)), key),
        _ => new(Binder.Bind<double>(node, key)) { Place = node.Place },
    };

    public object In(Measure measure) =>
        Table is null ? this : new SeriesSetting { Table = Table with { Measure = measure }, Place = Place };

    /// <summary>One value, or one for each period of a whole case, between two bounds.</summary>
    /// <param name="system">The case, before any slicing.</param>
    /// <param name="inputs">Reads the table, if there is one.</param>
    /// <param name="what">What errors call the series, such as "the tariff".</param>
    /// <param name="least">The least value allowed.</param>
    /// <param name="most">The greatest value allowed.</param>
    public Series Resolve(
        Case system, Inputs inputs, string what, double least = -Limits.Magnitude, double most = Limits.Magnitude) =>
        new Timeline(system.PeriodHours, system.Periods, inputs) { Starts = system.PeriodStarts }
            .Add(this, what, least, most);

    /// <summary>The values, however many there are, and when each period starts if the table says so.</summary>
    public (double[] Values, IReadOnlyList<DateTimeOffset>? Starts) Read(double periodHours, Inputs inputs) =>
        Table is null ? (_values, null) : SeriesTable.Read(Table, periodHours, inputs);

    public override string ToString() =>
        Table?.File.Text ?? (IsConstant ? Numbers : $"[{Numbers}]");
}
