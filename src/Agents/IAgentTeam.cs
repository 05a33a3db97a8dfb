using BidLab.Environments;

namespace BidLab.Agents;

/// <summary>
/// The agents that one algorithm runs in a game. They are trained together for speed, but each seeks its own reward
/// and acts on its own observation.
/// </summary>
public interface IAgentTeam : IDisposable
{
    /// <summary>
    /// The team will learn nothing more. Training ends early once this holds for all teams that learn.
    /// </summary>
    bool Finished => false;

    /// <summary>Whether the frozen policy is a distribution, which <see cref="Mix"/> then gives.</summary>
    bool Mixes => false;

    /// <summary>
    /// Writes the frozen strategies of the team's seats. It draws no random numbers and changes nothing learned.
    /// </summary>
    void Mix(StepResult seen, Strategy[] strategies)
    {
    }

    /// <summary>
    /// Writes the actions of the team's seats. Without exploration it is the frozen policy, or a typical action of one
    /// that mixes: it draws no random numbers and changes no state.
    /// </summary>
    void Act(StepResult seen, double[][] actions, bool explore);

    /// <summary>
    /// Learns from the step that followed an exploring <see cref="Act"/>. The arguments are reused afterwards.
    /// </summary>
    void Learn(StepResult before, double[][] actions, StepResult after);

    /// <summary>Writes, between episodes, all that is needed to go on exactly as if never stopped.</summary>
    void Save(BinaryWriter writer);

    /// <summary>Restores what <see cref="Save"/> wrote, into a team built from the same settings.</summary>
    void Load(BinaryReader reader);

    /// <summary>Figures about the learning itself, which are added to the run's metrics.</summary>
    IReadOnlyList<Environments.Results.MetricValue> Diagnostics() => [];
}
