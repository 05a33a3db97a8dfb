using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Times;

namespace BidLab.Training.Import;

/// <summary>The snapshots of a PyPSA folder, and its tables such as <c>loads-p_set.csv</c>, a row for each.</summary>
internal sealed class PypsaSeries
{
    private readonly string _folder;
    private readonly Conversion _conversion;
    private readonly Inputs _inputs;
    private readonly Dictionary<string, Table?> _tables = [];

    public PypsaSeries(string folder, Conversion conversion, Inputs inputs)
    {
        _folder = folder;
        _conversion = conversion;
        _inputs = inputs;
        if (Read("snapshots") is { RowCount: > 0 } snapshots)
        {
            SetClock(snapshots);
        }
    }

    public bool WasAskedFor(string file) => _tables.ContainsKey(Path.GetFileNameWithoutExtension(file));

    /// <summary>An attribute in each snapshot if it has a series, or else its one value.</summary>
    public double[] Of(UnitRow unit, string attribute, double usual)
    {
        var table = Read($"{Path.GetFileNameWithoutExtension(unit.Place.File)}-{attribute}");
        var fixedValue = unit[attribute] ?? usual;
        if (table?.Columns.Skip(1).FirstOrDefault(column => column.Name == unit.Name) is not { } series)
        {
            return [fixedValue];
        }

        return table.RowCount == _conversion.Periods ? series.Numbers() : throw new InputException(
            table.Place, $"there are {table.RowCount} rows for {_conversion.Periods} snapshots. Give one for each.");
    }

    /// <summary>An attribute that we hold constant, and so take at its mean.</summary>
    public double Mean(UnitRow unit, string attribute, double usual)
    {
        var values = Of(unit, attribute, usual);
        if (values.Min() < values.Max())
        {
            _conversion.Note($"A {attribute} that varies is taken at its mean.", unit.Name);
        }

        return values.Average();
    }

    private Table? Read(string name)
    {
        var path = Path.Combine(_folder, name + ".csv");
        return _tables.TryGetValue(name, out var table)
            ? table
            : _tables[name] = File.Exists(path) ? UnitTable.ReadTable(path, _inputs) : null;
    }

    // Evenly spaced times give the length of a period. Otherwise the snapshots' weight in hours does.
    private void SetClock(Table snapshots)
    {
        var labels = snapshots.Find("snapshot", "timestep", "name") ?? snapshots.Columns[0];
        var times = labels.Cells.All(cell => StampText.Parse(cell) is { Date: not null } && !NumberText.IsNumber(cell))
            ? snapshots.Moments(labels).Select(moment => moment!.Value).ToList()
            : [];
        var steps = times.Zip(times.Skip(1), (before, after) => after - before).Distinct().ToList();
        var weights = snapshots.Find("objective", "weightings")?.Numbers() ?? [];
        var isEven = steps is [{ TotalHours: > 0 and <= 24 }];
        _conversion.Periods = snapshots.RowCount;
        _conversion.Start = isEven || times.Count == 1 ? times[0].DateTime : null;
        _conversion.Period = isEven
            ? steps[0]
            : TimeSpan.FromHours(weights is [> 0.01 and <= 24 and var hours, ..] ? hours : 1);
        if (!isEven && times.Count > 1)
        {
            _conversion.Note("The snapshots are not evenly spaced. They become consecutive periods without dates.");
        }

        if (weights.Any(weight => Math.Abs(weight - _conversion.Period.TotalHours) > 1e-6))
        {
            _conversion.Note($"Snapshot weights are left out: each period counts {_conversion.Period.TotalHours} h.");
        }
    }
}
