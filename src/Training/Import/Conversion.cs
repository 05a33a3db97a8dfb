using BidLab.Markets.Files;

namespace BidLab.Training.Import;

/// <summary>Another tool's scenario in our terms. Each entry keeps the place of the row that it came from.</summary>
internal sealed class Conversion(string title)
{
    public const string CaseFile = "case.yaml";
    public const string SeriesFile = "series.csv";

    private const int MostBidders = 10;

    private readonly OrderedDictionary<string, List<string>> _notes = [];

    public string Title => title;

    public TimeSpan Period { get; set; } = TimeSpan.FromHours(1);

    public int Periods { get; set; } = 1;

    /// <summary>When the first period starts, if the scenario says.</summary>
    public DateTime? Start { get; set; }

    public double? ValueOfLostLoad { get; set; }

    public List<MapNode> Buses { get; } = [];

    public List<MapNode> Lines { get; } = [];

    public List<MapNode> Generators { get; } = [];

    public List<MapNode> Loads { get; } = [];

    public List<MapNode> Storage { get; } = [];

    /// <summary>The keys of generators that only make sense where units can be switched off.</summary>
    public List<MapNode> Commitment { get; } = [];

    /// <summary>The columns of the series file.</summary>
    public List<(string Name, double[] Values)> Series { get; } = [];

    /// <summary>The keys of the experiment, apart from its title.</summary>
    public List<(string Key, object? Value)> Experiment { get; } = [];

    /// <summary>Whether storage or a ramp limit makes a day clear as a whole, which is far slower.</summary>
    public bool LinksPeriods => Storage.Count > 0
        || Generators.Exists(unit => (unit["ramp_up_mw_per_hour"] ?? unit["ramp_down_mw_per_hour"]) is not null);

    /// <summary>What was left out or changed, each with the units that it concerns.</summary>
    public IEnumerable<string> Notes =>
        _notes.Select(note => note.Value.Count == 0 ? note.Key : $"{note.Key} ({NameList.Of(note.Value)})");

    public void Note(string message, string? unit = null)
    {
        _notes.TryAdd(message, []);
        if (unit is not null && !_notes[message].Contains(unit))
        {
            _notes[message].Add(unit);
        }
    }

    /// <summary>
    /// What to write for a series: its value if that never changes, else a column of the series file.
    /// </summary>
    public object? SeriesKey(string unit, string quantity, double[]? values)
    {
        if (values is null || values.All(value => value == values[0]))
        {
            return values?[0];
        }

        Series.Add(($"{quantity} of {unit}", values));
        return Nodes.Map(default, ("file", SeriesFile), ("column", Series[^1].Name));
    }

    /// <summary>A ramp limit per hour, or null if it could never bind, since any limit links the periods.</summary>
    public double? RampPerHour(double? mwPerPeriod, double maxMw) =>
        mwPerPeriod < maxMw ? mwPerPeriod / Period.TotalHours : null;

    /// <summary>Notes the keys of a unit that are not zero as needing unit commitment.</summary>
    public void AddCommitment(UnitRow unit, params (string Key, double? Value)[] keys)
    {
        var given = keys.Where(key => key.Value is not null && (key.Value != 0 || key.Key == "initial_mw")).ToList();
        if (given.Exists(key => !key.Key.StartsWith("initial", StringComparison.Ordinal)))
        {
            var entries = given.Select(key => (key.Key, (object?)key.Value));
            Commitment.Add(Nodes.Map(unit.Place, [("name", unit.Name), .. entries]));
            Note(
                "The spot market switches no unit off, so least outputs, start costs and minimum times are in "
                + "commitment.yaml, for the commitment market.",
                unit.Name);
        }
    }

    /// <summary>Our stores have one power and one efficiency, and end as they began.</summary>
    public void AddStorage(
        UnitRow unit,
        (double Charge, double Discharge) powerMw,
        (double Charge, double Discharge) efficiency,
        params IEnumerable<(string Key, object? Value)> keys)
    {
        if (powerMw.Charge != powerMw.Discharge)
        {
            Note("Storage charges and discharges at the lesser of its two powers.", unit.Name);
        }

        if (efficiency.Charge != efficiency.Discharge)
        {
            Note("Storage keeps its round-trip efficiency, split evenly between the two ways.", unit.Name);
        }

        Note("Storage must end with the charge that it starts with.", unit.Name);
        Storage.Add(Nodes.Map(
            unit.Place,
            [
                ("name", unit.Name),
                ("power_mw", Math.Min(powerMw.Charge, powerMw.Discharge)),
                ("efficiency", Math.Sqrt(efficiency.Charge * efficiency.Discharge)),
                .. keys,
            ]));
    }

    /// <summary>The experiment of a scenario in which nobody learns: all offer their cost.</summary>
    public void AddTruthfulBidders(double highestPrice)
    {
        var largest = Generators.Count > MostBidders ? MostBidders : (int?)null;
        var offers = Nodes.Map(default, ("prices", new[] { 0, highestPrice }), ("largest", largest));
        Experiment.AddRange([("offers", offers), ("agents", "truthful"), ("seeds", 1)]);
    }

    public MapNode CaseKeys() => Nodes.Map(
        default,
        ("description", title),
        ("period_minutes", Period.TotalMinutes),
        ("periods", Periods),
        ("value_of_lost_load", ValueOfLostLoad),
        ("buses", OrNothing(Buses)),
        ("lines", OrNothing(Lines)),
        ("generators", OrNothing(Generators)),
        ("storage", OrNothing(Storage)),
        ("loads", OrNothing(Loads)));

    private static List<MapNode>? OrNothing(List<MapNode> entries) => entries.Count > 0 ? entries : null;
}
