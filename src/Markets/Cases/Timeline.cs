using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>Reads the series of one case, and holds them to the same periods.</summary>
internal sealed class Timeline(double periodHours, int? periods, Inputs inputs)
{
    private string _lengthSetBy = "the case";

    public int? Periods { get; private set; } = periods;

    public IReadOnlyList<DateTimeOffset>? Starts { get; set; }

    /// <summary>
    /// How many series that vary are to be read, so that too many values are refused after the first.
    /// </summary>
    public int SeriesCount { get; init; } = 1;

    /// <summary>The file of the case.</summary>
    public Place Place { get; init; }

    /// <summary>How many units, loads, buses and lines have a result in each period.</summary>
    public int Elements { get; init; }

    /// <summary>Refuses a case that is too large, as far as its periods are known.</summary>
    public void CheckSize()
    {
        if ((long)Elements * Periods > Limits.CaseSize)
        {
            throw new InputException(
                Place,
                $"{Periods} periods of {Elements} units, loads, buses and lines are over the limit of "
                + $"{Limits.CaseSize} for their product. Take at most {Limits.CaseSize / Elements} periods, with "
                + "periods or with a series' days, or reduce the system.");
        }
    }

    /// <summary>
    /// Reads a series, whose values must lie between two bounds. Errors call it <paramref name="what"/>.
    /// </summary>
    public Series Add(
        SeriesSetting setting, string what, double least = -Limits.Magnitude, double most = Limits.Magnitude)
    {
        CheckSize();
        if (!setting.IsConstant && (long)SeriesCount * Periods > Limits.SeriesValues)
        {
            throw new InputException(
                new Place(setting.Place.File),
                $"{SeriesCount} series of {Periods} periods are over {Limits.SeriesValues} values. Take fewer days.");
        }

        var (values, starts) = setting.Read(periodHours, inputs);
        var outside = Array.FindIndex(values, value => !(value >= least && value <= most));
        if (outside >= 0)
        {
            var bound = values[outside] < least ? $"at least {least}" : $"at most {most}";
            throw new InputException(
                setting.Place, $"{what} must be {bound}, but is {values[outside]} in period {outside + 1}.");
        }

        if (values.Length > 1)
        {
            MatchLength(values.Length, setting.Place, what);
        }

        if (starts is not null && starts.Count == (Periods ?? 1))
        {
            MatchStarts(starts, setting.Place, what);
        }

        return new Series(values);
    }

    private void MatchLength(int length, Place place, string what)
    {
        if (length > Limits.Periods)
        {
            throw new InputException(place, $"{what} has over {Limits.Periods} periods. Take fewer days.");
        }

        if (Periods is null)
        {
            (Periods, _lengthSetBy) = (length, what);
        }
        else if (Periods != length)
        {
            throw new InputException(
                place,
                $"{what} has {length} periods, but {_lengthSetBy} has {Periods}. "
                + "Give every series one value, or one for each period.");
        }
    }

    private void MatchStarts(IReadOnlyList<DateTimeOffset> starts, Place place, string what)
    {
        Starts ??= starts;
        if (Starts[0] != starts[0])
        {
            throw new InputException(
                place,
                $"{what} starts at {starts[0]:yyyy-MM-dd HH:mm zzz}, but another series at "
                + $"{Starts[0]:yyyy-MM-dd HH:mm zzz}. Give both the same first_day and time_zone.");
        }
    }
}
