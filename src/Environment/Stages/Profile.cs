namespace BidLab.Environments.Stages;

/// <summary>One strategy per player in a stage, and how many times that counts in one episode's money.</summary>
internal sealed record Profile(StageGame Stage, IReadOnlyList<Strategy> Strategies, double Weight)
{
    public bool IsPure => Strategies.All(strategy => strategy.IsPure);

    /// <summary>How many joint actions it has; infinite if a player mixes over a stretch.</summary>
    public double JointActions => Strategies.Aggregate(
        1.0, (count, strategy) => count * (strategy.IsFinite ? strategy.Choices.Count : double.PositiveInfinity));

    public static Profile Pure(StageGame stage, double[][] actions, double weight) =>
        new(stage, Array.ConvertAll(actions, action => Strategy.Pure(action)), weight);

    /// <summary>Each player's likeliest action.</summary>
    public double[][] Likeliest() => [.. Strategies.Select(strategy => strategy.Likeliest())];

    /// <summary>The same, but for one player who plays its likeliest action.</summary>
    public Profile Fixing(int player) => this with
    {
        Strategies = [.. Strategies.Select((one, seat) => seat == player ? Strategy.Pure(one.Likeliest()) : one)],
    };

    /// <summary>Plays whose weights add up to its own: every joint action if there are few, and else draws.</summary>
    public List<Play> Plays(int most, long seed)
    {
        if (JointActions <= most)
        {
            return Strategies.Aggregate(
                new List<Play> { new(Stage, [], Weight) },
                (plays, strategy) =>
                [
                    .. plays.SelectMany(play => strategy.Choices.Select(
                        choice => new Play(Stage, [.. play.Actions, choice.Action], play.Weight * choice.Probability))),
                ]);
        }

        var (draws, drawn) = (new EvenDraws(Strategies.Count, seed), new List<Play>());
        while (drawn.Count < most)
        {
            drawn.Add(new Play(Stage, [.. Stage.Players.Select(seat => new double[seat.Actions.Size])], Weight / most));
            draws.Next(Strategies, drawn[^1].Actions);
        }

        return drawn;
    }
}
