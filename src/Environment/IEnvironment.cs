namespace BidLab.Environments;

/// <summary>
/// A multi-agent environment in which all players act at once. An episode depends only on its seed and its actions:
/// nothing carries over from earlier episodes, not even a solver's warm start.
/// </summary>
public interface IEnvironment
{
    /// <summary>The players, in the order of every array that is passed or returned.</summary>
    IReadOnlyList<Player> Players { get; }

    /// <summary>The most steps that an episode takes.</summary>
    int StepsPerEpisode { get; }

    /// <summary>Starts an episode.</summary>
    StepResult Reset(long seed);

    /// <summary>Plays one action per player, each inside its player's action space.</summary>
    StepResult Step(double[][] actions);
}
