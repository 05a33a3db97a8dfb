using BidLab.Markets;

namespace BidLab.Agents.NashQ;

/// <summary>
/// Keeps the players' strategies at an equilibrium of the stage game that their Q-values make. It selects the pure
/// equilibrium with the highest total payoff, and a mixed one if none is pure. A pure equilibrium that still holds is
/// kept, but for a review now and then.
/// </summary>
internal sealed class StageSolver(NormalFormGame game, JointTable[] tables, Rng rng)
{
    // Solving takes time in proportion to the size of the game, so a larger game is solved less often.
    private readonly int _stepsPerReview = 1 + (game.Size / 8);
    private readonly int _stepsPerMixedStart = 32 * game.Size;

    private long _stepsUntilMixed;

    /// <summary>Brings each player's strategy and value in its state up to date.</summary>
    public void Solve(int[] states)
    {
        Select(states);
        var joint = PureJoint(states);
        var strategies = joint is null ? Strategies(states) : [];
        for (var player = 0; player < tables.Length; player++)
        {
            // If some player mixes, selecting has just filled the stage game.
            var (table, state) = (tables[player], states[player]);
            table.SetValue(state, joint is { } pure ? table.Q(state, pure) : game.Value(player, strategies));
        }
    }

    /// <summary>What the players could gain, by their Q-values, from leaving the strategies that stand.</summary>
    public double Error(int[] states) => GameAt(states).Error(Strategies(states));

    /// <summary>The joint action that stands, or null if some player mixes.</summary>
    public int? PureJoint(int[] states)
    {
        var joint = 0;
        for (var player = 0; player < tables.Length; player++)
        {
            var action = tables[player].Pure(states[player]);
            if (action == JointTable.Mixed)
            {
                return null;
            }

            joint += action * game.Stride(player);
        }

        return joint;
    }

    public void Save(BinaryWriter writer) => writer.Write(_stepsUntilMixed);

    public void Load(BinaryReader reader) => _stepsUntilMixed = reader.ReadInt64();

    private void Select(int[] states)
    {
        _stepsUntilMixed--;
        if (PureJoint(states) is { } standing && Holds(states, standing) && rng.Next(_stepsPerReview) != 0)
        {
            return;
        }

        if (GameAt(states).BestPureEquilibrium() is { } joint)
        {
            for (var player = 0; player < tables.Length; player++)
            {
                tables[player].SetPure(states[player], game.ActionIn(joint, player));
            }
        }
        else if (_stepsUntilMixed <= 0)
        {
            var strategies = MixedEquilibrium.Find(game, out var starts);
            _stepsUntilMixed = (long)starts * _stepsPerMixedStart;
            foreach (var (player, strategy) in strategies.Index())
            {
                tables[player].SetMixed(states[player], strategy);
            }
        }
    }

    private double[][] Strategies(int[] states) => [.. tables.Zip(states, (table, state) => table.Strategy(state))];

    private NormalFormGame GameAt(int[] states)
    {
        for (var player = 0; player < tables.Length; player++)
        {
            tables[player].CopyQ(states[player], game.Payoffs[player]);
        }

        return game;
    }

    private bool Holds(int[] states, int joint)
    {
        for (var player = 0; player < tables.Length; player++)
        {
            var (table, state, stride) = (tables[player], states[player], game.Stride(player));
            var payoff = table.Q(state, joint);
            var first = joint - (table.Pure(state) * stride);
            for (var action = 0; action < game.Actions[player]; action++)
            {
                if (NormalFormGame.Beats(table.Q(state, first + (action * stride)), payoff))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
