using System.Globalization;
using System.Text.RegularExpressions;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>A date, a time of day or both, as written. Day and month may still be in either order.</summary>
internal sealed partial record StampText
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const int Longest = 100;

    // The Excel serials of 1954 and 2173. A number outside them is not taken for a date.
    private const double FirstSerial = 20_000;
    private const double LastSerial = 100_000;

    private static readonly string[] Months =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    /// <summary>The three numbers of the date, in the order written.</summary>
    public (int First, int Second, int Third)? Date { get; private init; }

    /// <summary>The order of the date, if its form shows it.</summary>
    public DateOrder? Order { get; private init; }

    public bool IsDotted { get; private init; }

    /// <summary>The time since midnight on the clock, which may be 24:00.</summary>
    public TimeSpan? Clock { get; private init; }

    public TimeSpan? Offset { get; private init; }

    /// <summary>It was written as the start of a span, such as 00:00-00:15.</summary>
    public bool StartsSpan { get; private init; }

    public static bool IsClock(string text) => Parse(text) is { Date: null };

    public static StampText? Parse(string written)
    {
        if (written.Length > Longest)
        {
            return null;
        }

        var text = Weekday().Replace(PlainText.Of(written), " ").Trim(' ', ',', '\'');
        if (Span().Match(text) is { Success: true } span)
        {
            return Parse(span.Groups["start"].Value) is { } start ? start with { StartsSpan = true } : null;
        }

        if (NumberText.TryParsePlain(text.Replace(',', '.'), out double serial)
            && serial is > FirstSerial and < LastSerial)
        {
            var moment = new DateTime(1899, 12, 30).AddMinutes(Math.Round(serial * 24 * 60));
            return new StampText
            {
                Date = (moment.Year, moment.Month, moment.Day),
                Order = DateOrder.YearFirst,
                Clock = moment.TimeOfDay,
            };
        }

        var (date, rest) = SplitDate(text);
        return rest.Length == 0 ? date : WithClock(date ?? new StampText(), rest);
    }

    /// <summary>The day under an order, or null if there is no such day.</summary>
    public DateTime? Day(DateOrder order)
    {
        var (first, second, third) = Date.GetValueOrDefault();
        var (year, month, day) = (Order ?? order) switch
        {
            DateOrder.YearFirst => (first, second, third),
            DateOrder.DayFirst => (third, second, first),
            _ => (third, first, second),
        };
        return DayOrNull(year < 70 ? year + 2000 : year < 100 ? year + 1900 : year, month, day);
    }

    public static DateTime? DayOrNull(int year, int month, int day) =>
        year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    /// <summary>Z, UTC, +8, +0800 or UTC+08:00.</summary>
    public static TimeSpan? ParseOffset(string text)
    {
        var match = OffsetPattern().Match(text);
        var offset = new TimeSpan(Number(match, "hours"), Number(match, "minutes"), 0);
        if (!match.Success || text.Length == 0 || offset.TotalHours > 14)
        {
            return null;
        }

        return match.Groups["sign"].Value == "-" ? -offset : offset;
    }

    private static (StampText? Date, string Clock) SplitDate(string text)
    {
        var match = DatePattern().Match(text);
        var name = match.Groups["name"];
        var month = name.Success ? Array.IndexOf(Months, name.Value.ToLowerInvariant()) + 1 : Number(match, "month");
        if (!match.Success)
        {
            return (null, text);
        }

        var date = match.Groups["year"].Success
            ? new StampText { Date = (Number(match, "year"), month, Number(match, "day")), Order = DateOrder.YearFirst }
            : new StampText
            {
                Date = (Number(match, "first"), Number(match, "second"), Number(match, "third")),
                IsDotted = match.Groups["mark"].Value == ".",
            };
        return (date, text[match.Length..].TrimStart(' ', ',', 'T', 't', '_'));
    }

    private static StampText? WithClock(StampText date, string text)
    {
        var match = ClockPattern().Match(text);
        var (hour, minute, second) = (Number(match, "hour"), Number(match, "minute"), Number(match, "second"));
        var half = match.Groups["half"].Value.ToUpperInvariant();
        if (half.Length > 0 && hour <= 12)
        {
            hour = (hour % 12) + (half is ['P', ..] or "下午" ? 12 : 0);
        }

        var clock = new TimeSpan(hour, minute, second);
        var zone = text[match.Length..].Trim();
        var isClock = match.Success && (date.Date is not null || match.Groups["mark"].Success);
        var isInDay = minute < 60 && second < 60 && clock.TotalHours <= 24;
        var offset = ParseOffset(zone.Trim('(', ')')) ?? ZoneLabels.Offset(zone);
        return isClock && isInDay && (zone == "" || offset is not null || ZoneLabels.IsPair(zone))
            ? date with { Clock = clock, Offset = offset }
            : null;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|\(?(星期|周)[一二三四五六日天]\)?", Options)]
    private static partial Regex Weekday();

    [GeneratedRegex(
        @"^(?<start>[0-9]{1,2}:[0-9]{2}) ?[-~] ?[0-9]{1,2}:[0-9]{2}$|^(?<start>.*:.*?)( - | ?~ ?).*:",
        Options)]
    private static partial Regex Span();

    [GeneratedRegex(
        @"^((?<year>[0-9]{4}) ?[-/.年] ?(?<month>[0-9]{1,2}) ?[-/.月] ?(?<day>[0-9]{1,2}) ?[日号]?"
        + @"|(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})"
        + @"|(?<first>[0-9]{1,2})(?<mark>[-/.]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<third>[0-9]{4}|[0-9]{2})"
        + @"|(?<day>[0-9]{1,2})[-. ]*(?<name>[a-z]{3})[a-z]*[-., ]*(?<year>[0-9]{4}|[0-9]{2})"
        + @"|(?<name>[a-z]{3})[a-z]*[. ]+(?<day>[0-9]{1,2})[, ]+(?<year>[0-9]{4}))",
        Options)]
    private static partial Regex DatePattern();

    [GeneratedRegex(
        @"^(?<half>上午|下午)? ?(?<hour>[0-9]{1,2})"
        + @"((?<mark>:)(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,][0-9]+)?)?"
        + @"|(?<mark>[时点])((?<minute>[0-9]{1,2})分?((?<second>[0-9]{1,2})秒)?)?"
        + @"|\.?(?<minute>[0-9]{2})(\.?(?<second>[0-9]{2}))?)?"
        + @" ?(?<half>[ap]\.?m\.?)?",
        Options)]
    private static partial Regex ClockPattern();

    [GeneratedRegex(@"^(Z|UTC|GMT)? ?((?<sign>[+-])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?)?$", Options)]
    private static partial Regex OffsetPattern();
}
