using BidLab.Agents;
using BidLab.Environments;

namespace Extension;

/// <summary>
/// An agent for the logit duopoly: it keeps a high price until anyone undercuts that, and a low one ever after.
/// </summary>
public sealed record GrimTrigger : Algorithm
{
    /// <summary>The price while all keep to it.</summary>
    public required double Cooperate { get; init; }

    /// <summary>The price once someone has not.</summary>
    public required double Punish { get; init; }

    /// <inheritdoc/>
    public override long DefaultSteps => 0;

    /// <inheritdoc/>
    public override IAgentTeam CreateTeam(TeamSetup setup) => new Team(this, setup.Seats);

    private sealed class Team(GrimTrigger settings, IReadOnlyList<int> seats) : IAgentTeam
    {
        public void Act(StepResult seen, double[][] actions, bool explore)
        {
            foreach (var seat in seats)
            {
                var isKept = seen.Observations[seat].Min() >= settings.Cooperate;
                actions[seat][0] = isKept ? settings.Cooperate : settings.Punish;
            }
        }

        // A learner would update itself here, and write and read what it has learned below.
        public void Learn(StepResult before, double[][] actions, StepResult after)
        {
        }

        public void Save(BinaryWriter writer)
        {
        }

        public void Load(BinaryReader reader)
        {
        }

        public void Dispose()
        {
        }
    }
}
