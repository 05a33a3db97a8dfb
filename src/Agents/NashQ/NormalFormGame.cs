namespace BidLab.Agents.NashQ;

/// <summary>
/// A game in normal form. A joint action has one number, in which the first player's action varies fastest.
/// </summary>
internal sealed class NormalFormGame
{
    private readonly int[] _strides;
    private readonly bool[] _beaten;

    public NormalFormGame(params int[] actions)
    {
        Actions = actions;
        _strides = new int[actions.Length];
        for (var player = 0; player < actions.Length; player++)
        {
            _strides[player] = Size;
            Size *= actions[player];
        }

        Payoffs = [.. actions.Select(_ => new double[Size])];
        _beaten = new bool[Size];
    }

    /// <summary>How many actions each player has.</summary>
    public int[] Actions { get; }

    /// <summary>The number of joint actions.</summary>
    public int Size { get; } = 1;

    /// <summary>By player, then by joint action.</summary>
    public double[][] Payoffs { get; }

    /// <summary>What one more of a player's action adds to the number of a joint action.</summary>
    public int Stride(int player) => _strides[player];

    public int ActionIn(int joint, int player) => joint / _strides[player] % Actions[player];

    /// <summary>Whether a payoff is better than another by more than rounding.</summary>
    public static bool Beats(double payoff, double other) => payoff > other + (1e-12 * Math.Abs(other));

    /// <summary>
    /// The pure equilibrium with the highest total payoff, the first of equals; null if there is none.
    /// </summary>
    public int? BestPureEquilibrium()
    {
        Array.Clear(_beaten);
        for (var player = 0; player < Actions.Length; player++)
        {
            MarkBeaten(player);
        }

        var (best, most) = ((int?)null, double.NegativeInfinity);
        for (var joint = 0; joint < Size; joint++)
        {
            if (!_beaten[joint] && Total(joint) is var total && total > most)
            {
                (best, most) = (joint, total);
            }
        }

        return best;
    }

    /// <summary>What each action of a player earns against the others' mixed strategies.</summary>
    public double[] ActionValues(int player, double[][] strategies)
    {
        var values = new double[Actions[player]];
        for (var joint = 0; joint < Size; joint++)
        {
            values[ActionIn(joint, player)] += Chance(joint, strategies, player, player) * Payoffs[player][joint];
        }

        return values;
    }

    /// <summary>The chance that all players but one or two play their parts of a joint action.</summary>
    public double Chance(int joint, double[][] strategies, int leftOut, int alsoLeftOut)
    {
        var chance = 1.0;
        for (var player = 0; player < Actions.Length; player++)
        {
            (joint, var action) = Math.DivRem(joint, Actions[player]);
            chance *= player == leftOut || player == alsoLeftOut ? 1 : strategies[player][action];
        }

        return chance;
    }

    public double Value(int player, double[][] strategies) =>
        ActionValues(player, strategies).Zip(strategies[player], (value, chance) => value * chance).Sum();

    /// <summary>The sum over players of the gain from deviating alone, which is zero at an equilibrium.</summary>
    public double Error(double[][] strategies) => Enumerable.Range(0, Actions.Length)
        .Sum(player => Math.Max(0, ActionValues(player, strategies).Max() - Value(player, strategies)));

    private double Total(int joint)
    {
        var total = 0.0;
        foreach (var payoffs in Payoffs)
        {
            total += payoffs[joint];
        }

        return total;
    }

    // Marks the joint actions in which a player's action is not a best response.
    private void MarkBeaten(int player)
    {
        var (payoffs, stride) = (Payoffs[player], _strides[player]);
        var span = stride * Actions[player];
        for (var block = 0; block < Size; block += span)
        {
            for (var first = block; first < block + stride; first++)
            {
                var best = payoffs[first];
                for (var joint = first; joint < block + span; joint += stride)
                {
                    best = payoffs[joint] > best ? payoffs[joint] : best;
                }

                for (var joint = first; joint < block + span; joint += stride)
                {
                    _beaten[joint] |= Beats(best, payoffs[joint]);
                }
            }
        }
    }
}
