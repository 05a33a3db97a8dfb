using BidLab.Markets.Feeder;

namespace BidLab.Environments.Feeder;

/// <summary>Finds plans without learning: the parties take turns at their dynamic programmes.</summary>
internal static class PlanSearch
{
    private const int MostRounds = 12;
    private const int MostIdleRounds = 3;

    /// <summary>Storage idle, and every limit at one position in its party's range, from 0 to 1.</summary>
    public static FeederPlan Start(FeederSystem feeder, Func<int, double> position) => new FeederPlan(feeder).Fill(
        (_, _, i) => new(double.Lerp(feeder.Parties[i].LowestOffer, feeder.Parties[i].HighestOffer, position(i)), 0));

    /// <summary>A plan in which nobody gains alone or, if the turns circle, the calmest one met.</summary>
    public static FeederPlan Equilibrium(FeederPeriod clearing, FeederPlan start) =>
        TakeTurns(clearing, start, party => party);

    /// <summary>A plan whose joint profit no one party can raise.</summary>
    public static FeederPlan JointBest(FeederPeriod clearing, FeederPlan start) =>
        TakeTurns(clearing, start, _ => null);

    private static FeederPlan TakeTurns(FeederPeriod clearing, FeederPlan plan, Func<int, int?> beneficiaryOf)
    {
        var search = new FeederBestResponse(clearing, Detail.Full);
        var negligible = 1e-9 * (1 + Math.Abs(plan.Profit(clearing, null)));
        var calmest = (Plan: plan, Gains: double.PositiveInfinity, Round: 0);
        for (var round = 0; round < MostRounds && round <= calmest.Round + MostIdleRounds && calmest.Gains > 0; round++)
        {
            var gains = 0.0;
            foreach (var party in clearing.Choosers)
            {
                var beneficiary = beneficiaryOf(party);
                var better = search.To(plan, party, beneficiary);
                var gain = better.Profit(clearing, beneficiary) - plan.Profit(clearing, beneficiary);
                (plan, gains) = gain > negligible ? (better, gains + gain) : (plan, gains);
            }

            // Joint profit only rises, so its latest plan is its best.
            calmest = gains < calmest.Gains || beneficiaryOf(0) is null ? (plan, gains, round) : calmest;
        }

        return calmest.Plan;
    }
}
