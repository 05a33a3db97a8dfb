using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Interop.Import;

/// <summary>The snapshots of a PyPSA network that are imported, with their length and investment period.</summary>
internal sealed class PypsaSnapshots
{
    private readonly Table? _table;
    private readonly Conversion _conversion;

    public PypsaSnapshots(Table? table, int? chosenYear, Conversion conversion)
    {
        _table = table is { RowCount: > 0 } ? table : null;
        _conversion = conversion;
        Count = _table?.RowCount ?? 1;
        var years = Column("period")?.Numbers();
        Rows = [.. Enumerable.Range(0, Count).Where(row => chosenYear is null || years?[row] == chosenYear)];
        if (Rows.Length == 0)
        {
            throw new InputException(
                new Place("--investment-period"),
                years is null
                    ? "this network has no investment periods. Remove it."
                    : $"there is no period {chosenYear}. Choose one of {string.Join(", ", years.Distinct())}.");
        }

        Years = years is null ? null : [.. Rows.Select(row => years[row])];
        conversion.Periods = Rows.Length;
        SetClock(Weight("objective"));
    }

    /// <summary>How many there are in the network, and so how many rows each series has.</summary>
    public int Count { get; }

    /// <summary>The row of each imported snapshot.</summary>
    public int[] Rows { get; }

    /// <summary>The investment period of each imported snapshot, or null in a network without any.</summary>
    public double[]? Years { get; }

    /// <summary>The hours for which a snapshot fills or drains a store.</summary>
    public double StoreHours => Weight("stores");

    /// <summary>Whether a component exists in a period: build_year &lt;= year &lt; build_year + lifetime.</summary>
    public bool IsBuilt(UnitRow unit, int period)
    {
        if (Years is null)
        {
            return true;
        }

        var built = unit["build_year"] ?? 0;
        return built <= Years[period] && Years[period] < built + (unit["lifetime"] ?? double.PositiveInfinity);
    }

    /// <summary>Whether a component that cannot come and go exists.</summary>
    public bool IsBuilt(UnitRow unit)
    {
        if (Years is not null && Enumerable.Range(0, Years.Length).Any(t => IsBuilt(unit, t) != IsBuilt(unit, 0)))
        {
            RefuseSeveralYears(unit.Place, $"{unit.Name} exists in only some of them");
        }

        return IsBuilt(unit, 0);
    }

    /// <summary>Refuses to put several investment periods in a row, for a reason that would make that wrong.</summary>
    public void RefuseSeveralYears(Place place, string reason)
    {
        if (Years?.Distinct().ToList() is [var first, _, ..] all)
        {
            throw new InputException(
                place,
                $"the investment periods {string.Join(", ", all)} cannot be one case, as {reason}. "
                + $"Import one at a time, as with --investment-period {first}.");
        }
    }

    private TableColumn? Column(string name) => _table?.Columns.FirstOrDefault(column => column.Name == name);

    // Early versions of PyPSA have one weight for all purposes.
    private double Weight(string purpose)
    {
        if ((Column(purpose) ?? Column("weightings")) is not { } column)
        {
            return 1;
        }

        var weights = column.Numbers();
        var first = weights[Rows[0]];
        foreach (var row in Rows.Where(row => Math.Abs(weights[row] - first) > 1e-6 || first is < 1.0 / 60 or > 24))
        {
            throw new InputException(
                column.PlaceOf(row),
                $"{column.Describe(row)}. A weight is the hours that a snapshot lasts, and a case's periods all last "
                + "the same, from a minute to a day. Give every snapshot one such weight, such as 1.");
        }

        return first;
    }

    // PyPSA takes no notice of time stamps: a snapshot lasts as long as its weight says.
    private void SetClock(double hours)
    {
        var labels = Column("snapshot") ?? Column("timestep") ?? Column("name") ?? _table?.Columns[0];
        static bool IsTime(string cell) => StampText.Parse(cell) is { Date: not null } && !NumberText.IsNumber(cell);
        var moments = labels is not null && labels.Cells.All(IsTime) ? _table!.Moments(labels) : null;
        var times = moments is null ? [] : Rows.Select(row => moments[row]!.Value).ToList();
        var steps = times.Zip(times.Skip(1), (before, after) => after - before).Distinct().ToList();
        var keepsDates = steps.TrueForAll(step => Math.Abs(step.TotalHours - hours) < 1e-4);
        _conversion.Period = keepsDates && steps is [var spacing] ? spacing : TimeSpan.FromHours(hours);
        _conversion.Start = keepsDates && times is [var start, ..] ? start.DateTime : null;
        if (!keepsDates)
        {
            _conversion.Note(
                $"The snapshots each weigh {hours} h, which is not how far apart they are. They become consecutive "
                + "periods of that length, without dates.");
        }
    }
}
