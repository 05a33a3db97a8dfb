using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>
/// Everyone trades at the valley, flat or peak tariff. The three keep their ratios, and are scaled until their mean,
/// weighted by the load that is then served at true costs, is the fixed rule's tariff.
/// </summary>
internal sealed record TimeOfUseRule : SpotRule
{
    private double _flatTariff;

    [Description("The load-weighted mean price per MWh. By default, the fixed rule's default tariff.")]
    public double? Tariff { get; init; }

    [Description("The valley tariff as a multiple of the flat one (assumed).")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double ValleyRatio { get; init; } = 0.8;

    [Description("The peak tariff as a multiple of the flat one (assumed).")]
    [Range(1.0, 100.0)]
    public double PeakRatio { get; init; } = 1.2;

    [Description("The hours of the clock at which valley hours start (assumed).")]
    [Range(0, 23)]
    public IReadOnlyList<int> ValleyHours { get; init; } = [23, 0, 1, 2, 3, 4, 5, 6];

    [Description("The hours of the clock at which peak hours start (assumed). All other hours are flat.")]
    [Range(0, 23)]
    public IReadOnlyList<int> PeakHours { get; init; } = [10, 11, 17, 18, 19, 20];

    internal override (double Nodal, double Offered)? SellerShares => (0, 0);

    public override double? TariffAt(double hourOfDay) => _flatTariff * Ratio(hourOfDay);

    public override void Settle(SpotOutcome outcome, SpotPayments payments) =>
        payments.TradeAt(outcome, _flatTariff * Ratio(outcome.HourOfDay));

    internal override SpotRule For(Case system)
    {
        if (ValleyHours.Intersect(PeakHours).ToList() is [var shared, ..])
        {
            throw new InputException(Place, $"hour {shared} is in both valley_hours and peak_hours. Keep it in one.");
        }

        // Dearer bands sell less, which moves the weights a little, so the scale is a fixed point.
        var mean = Tariff ?? TruthfulLoad.MeanPrice(system);
        var rule = this with { Tariff = mean, _flatTariff = mean };
        for (var round = 0; round < 50; round++)
        {
            var meanRatio = TruthfulLoad.Average(system, rule, outcome => Ratio(outcome.HourOfDay)) ?? 1;
            var change = Math.Abs((mean / meanRatio) - rule._flatTariff);
            rule._flatTariff = mean / meanRatio;
            if (change <= 1e-10 * Math.Abs(mean))
            {
                break;
            }
        }

        return rule;
    }

    private double Ratio(double hourOfDay)
    {
        var hour = (int)(hourOfDay + 1e-9);
        return PeakHours.Contains(hour) ? PeakRatio : ValleyHours.Contains(hour) ? ValleyRatio : 1;
    }
}
