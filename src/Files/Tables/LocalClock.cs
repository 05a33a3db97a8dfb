using NodaTime;

namespace BidLab.Markets.Files.Tables;

/// <summary>A table's time zone. Without one, a time keeps its own offset, or stands as written with none.</summary>
internal sealed class LocalClock(TableSettings settings)
{
    private readonly DateTimeZone? _zone = Find(settings);

    public bool HasZone => _zone is not null;

    /// <summary>The moments that a time can mean: two when clocks go back, and none when they go forward.</summary>
    public DateTimeOffset[] Moments(DateTime local, TimeSpan? offset = null)
    {
        if (offset is not null || _zone is null)
        {
            return [Show(new DateTimeOffset(local, offset ?? TimeSpan.Zero))];
        }

        var mapping = _zone.MapLocal(LocalDateTime.FromDateTime(local));
        return mapping.Count switch
        {
            0 => [],
            1 => [mapping.Single().ToDateTimeOffset()],
            _ => [mapping.First().ToDateTimeOffset(), mapping.Last().ToDateTimeOffset()],
        };
    }

    /// <summary>A moment as the local clock shows it.</summary>
    public DateTimeOffset Show(DateTimeOffset moment) =>
        _zone is null ? moment : Instant.FromDateTimeOffset(moment).InZone(_zone).ToDateTimeOffset();

    public DateTimeOffset StartOf(DateTime day) => _zone?.AtStartOfDay(LocalDate.FromDateTime(day)).ToDateTimeOffset()
        ?? new DateTimeOffset(day, TimeSpan.Zero);

    private static DateTimeZone? Find(TableSettings settings)
    {
        if (settings.TimeZone is not { } name)
        {
            return null;
        }

        var zones = DateTimeZoneProviders.Tzdb;
        return StampText.ParseOffset(name) is { } offset
            ? DateTimeZone.ForOffset(Offset.FromTimeSpan(offset))
            : zones.GetZoneOrNull(name) ?? throw new InputException(
                settings.Place, $"unknown time_zone '{name}'. {Spelling.Suggest(name, zones.Ids)}");
    }
}
