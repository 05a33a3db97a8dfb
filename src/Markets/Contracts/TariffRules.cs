using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;
using BidLab.Markets.Spot;

namespace BidLab.Markets.Contracts;

/// <summary>A rule under which a tariff takes the place of the price at every node.</summary>
internal abstract record TariffRule : NodalContractRule
{
    public override T[][] SpotPrices<T>(Trading<T> trading)
    {
        var tariffs = Array.ConvertAll(trading.Hours, hour => T.CreateChecked(At(hour).Tariff));
        return [.. trading.Nodes.Select(_ => tariffs)];
    }

    /// <summary>
    /// The band, if there are any, and the price per MWh of the interval that starts at a local clock time.
    /// </summary>
    public abstract (string? Band, double Tariff) At(double hourOfDay);
}

internal sealed record FixedTariffRule : TariffRule
{
    [Description("The price per MWh.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public required double Tariff { get; init; }

    public override (string? Band, double Tariff) At(double hourOfDay) => (null, Tariff);
}

internal sealed record TimeOfUseTariffRule : TariffRule
{
    [Description("The price per MWh in valley hours.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public required double Valley { get; init; }

    [Description("The price per MWh in hours that are neither valley nor peak.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public required double Flat { get; init; }

    [Description("The price per MWh in peak hours.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public required double Peak { get; init; }

    [Description("The hours of the local clock at which valley hours start. By default, as in the spot market.")]
    [Range(0, 23)]
    public IReadOnlyList<int> ValleyHours { get; init; } = new TimeOfUseRule().ValleyHours;

    [Description("The hours of the local clock at which peak hours start. By default, as in the spot market.")]
    [Range(0, 23)]
    public IReadOnlyList<int> PeakHours { get; init; } = new TimeOfUseRule().PeakHours;

    public override T[][] SpotPrices<T>(Trading<T> trading)
    {
        if (ValleyHours.Intersect(PeakHours).ToList() is [var shared, ..])
        {
            throw new InputException(Place, $"valley_hours and peak_hours both hold {shared}. Take it out of one.");
        }

        if (trading.Hours.Any(start => SpansBands(start, trading.PeriodMinutes / 60)))
        {
            throw new InputException(
                Place,
                $"intervals of {trading.PeriodMinutes} minutes span two bands. Use shorter ones, or move a band.");
        }

        return base.SpotPrices(trading);
    }

    public override (string? Band, double Tariff) At(double hourOfDay) => (int)(hourOfDay + 1e-9) switch
    {
        var hour when PeakHours.Contains(hour) => ("peak", Peak),
        var hour when ValleyHours.Contains(hour) => ("valley", Valley),
        _ => ("flat", Flat),
    };

    private bool SpansBands(double startHour, double hours) => Enumerable.Range(1, (int)Math.Ceiling(hours))
        .Select(later => Math.Min(startHour + later, startHour + hours - 1e-6))
        .Any(hour => At(hour % 24).Band != At(startHour).Band);
}
