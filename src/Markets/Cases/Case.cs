using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>A checked power system over one or more periods: its network, units and loads.</summary>
internal sealed record Case
{
    /// <summary>The file or built-in name that it came from.</summary>
    public Place Place { get; init; }

    public double PeriodHours { get; init; } = 1;

    public int Periods { get; init; } = 1;

    /// <summary>The price at which fixed load is shed. Without it, a shortage is an error.</summary>
    public double? ValueOfLostLoad { get; init; }

    /// <summary>Everything else refers to a bus by its position here.</summary>
    public required IReadOnlyList<Bus> Buses { get; init; }

    /// <summary>In file order, including those out of service.</summary>
    public IReadOnlyList<Line> Lines { get; init; } = [];

    /// <summary>In file order, including those out of service.</summary>
    public required IReadOnlyList<Generator> Generators { get; init; }

    public required IReadOnlyList<Load> Loads { get; init; }

    /// <summary>The blocks of the case file that only one market reads.</summary>
    public CaseSections Sections { get; init; } = new();

    /// <summary>The local clock and day of each period, when the series carry time stamps.</summary>
    public IReadOnlyList<DateTimeOffset>? PeriodStarts { get; init; }

    public int PeriodsPerDay => Math.Max(1, (int)Math.Round(24 / PeriodHours));

    /// <summary>
    /// The local clock time at which a period starts, from 0 to 24. Without time stamps, 0 is midnight.
    /// </summary>
    public double HourOfDay(int period) => PeriodStarts?[period].TimeOfDay.TotalHours ?? period * PeriodHours % 24;

    /// <summary>
    /// The periods of each calendar day. With time stamps, a day on which clocks change has its true length.
    /// </summary>
    public IReadOnlyList<(int First, int Count)> Days() =>
    [
        .. Enumerable.Range(0, Periods)
            .GroupBy(period => PeriodStarts?[period].Date.Ticks ?? period / PeriodsPerDay)
            .Select(day => (day.First(), day.Count())),
    ];

    /// <summary>The same system over some of its periods.</summary>
    public Case Slice(int first, int count) => this with
    {
        Periods = count,
        PeriodStarts = PeriodStarts?.Skip(first).Take(count).ToArray(),
        Generators =
        [
            .. Generators.Select(unit => unit with
            {
                Availability = unit.Availability.Slice(first, count),
                MinShare = unit.MinShare.Slice(first, count),
            }),
        ],
        Loads =
        [
            .. Loads.Select(load => load with
            {
                Mw = load.Mw.Slice(first, count),
                Scale = load.Scale.Slice(first, count),
            }),
        ],
    };
}
