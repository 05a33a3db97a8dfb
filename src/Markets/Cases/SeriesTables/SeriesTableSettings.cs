using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Cases.SeriesTables;

internal enum Normalisation
{
    Peak,
    Mean,
}

internal enum GapFilling
{
    Interpolate,
    Previous,
    Zero,
}

/// <summary>A series that is a column of a table.</summary>
internal sealed record SeriesTableSettings : TableSettings
{
    [Description("The column of values. It may be left out if there is only one, or one for each interval of the day.")]
    public string? Column { get; init; }

    [Description("The column's unit, such as kW, MWh or ct/kWh, in place of any that the table states.")]
    public string? Unit { get; init; }

    [Description("The first day to take: a date such as 2020-07-01, or a number, 1 being the table's first day.")]
    public string? FirstDay { get; init; }

    [Description("How many days to take. By default, all that remain.")]
    [Range(1, 36_500)]
    public int? Days { get; init; }

    [Description("What stands in for a missing row or a blank value. By default either is an error.")]
    public GapFilling? Fill { get; init; }

    [Description("Divides the series by its peak or its mean over the days taken.")]
    public Normalisation? Normalise { get; init; }

    [Description("Multiplies the series, after any normalising. With either, a unit in the table is not applied.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? Scale { get; init; }

    /// <summary>The unit of the key. Without one, numbers are taken as they stand.</summary>
    internal Measure? Measure { get; init; }

    /// <summary>Exact local times to take, from the first to just before the last, in place of whole days.</summary>
    internal (DateTime From, DateTime Until)? Window { get; init; }

    public override int MostRows => Limits.Periods;

    /// <summary>The keys that decide how the table is read, by which series share one reading of it.</summary>
    public object TableKey => (
        File.Resolved,
        (Sheet, Encoding, Delimiter, HeaderRow, Decimal, IsVerbatim),
        (DateOrder, TimeColumn, TimeZone, Stamps, RepeatedHour, StepMinutes, Year));
}
