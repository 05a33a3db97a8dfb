namespace BidLab.Markets.Feeder;

/// <summary>Names what the operator's means left broken.</summary>
internal static class NetworkCautions
{
    private const double Rounding = 1e-6;

    // EN 50160 allows a supply voltage 10% above the nominal one.
    private const double UsualLimitPu = 1.1;

    public static IEnumerable<string> Of(FeederSettings settings, double? highestVoltagePu, double? lineLoading)
    {
        if (highestVoltagePu > (settings.MaxVoltagePu ?? UsualLimitPu) + Rounding)
        {
            yield return $"The voltage rises to {highestVoltagePu:F4} per unit" + (settings.MaxVoltagePu is null
                ? ". Set feeder.max_voltage_pu to have feed-in curtailed."
                : ", and curtailing feed-in does not bring it within feeder.max_voltage_pu.");
        }

        if (lineLoading > 1 + Rounding)
        {
            yield return $"A line carries {100 * lineLoading:F1}% of its limit_mw. The operator relieves only "
                + "overloads that feed-in causes, so these results need a stronger line.";
        }
    }
}
