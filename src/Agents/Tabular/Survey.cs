namespace BidLab.Agents.Tabular;

/// <summary>
/// One player's map of a game whose rivals stand still: each action's mean reward in each state, and the state that
/// last followed. It steers towards what has been tried least, however many steps away that lies, and so needs no
/// guess at the scale of rewards.
/// </summary>
internal sealed class Survey(int states, int actions)
{
    private const int End = -1;
    private const int MostSweeps = 300;

    // An untried action outweighs any run of tried ones, and a near one a far one.
    private const double UntriedNovelty = 1e6;
    private const double NoveltyDiscount = 0.99;

    private readonly double[] _rewards = new double[states * actions];
    private readonly int[] _trials = new int[states * actions];
    private readonly int[] _nextStates = new int[states * actions];
    private readonly double[] _novelty = [.. Enumerable.Repeat(UntriedNovelty, states)];
    private readonly Stack<int> _trail = new();

    /// <summary>The action of greatest novelty: N(s, a) = 1 / trials + 0.99 max N(s').</summary>
    public int MostNovel(int state)
    {
        var (best, most) = (0, 0.0);
        for (var action = 0; action < actions && most < UntriedNovelty; action++)
        {
            var cell = (state * actions) + action;
            var novelty = _trials[cell] == 0
                ? UntriedNovelty
                : (1.0 / _trials[cell]) + (NoveltyDiscount * After(cell, _novelty));
            (best, most) = novelty > most ? (action, novelty) : (best, most);
        }

        _novelty[state] = most;
        return best;
    }

    /// <summary>Notes a step, whose next state is null at the game's end. Returns the action's mean reward.</summary>
    public double Note(int state, int action, double reward, int? nextState)
    {
        var cell = (state * actions) + action;
        _nextStates[cell] = nextState ?? End;
        return _rewards[cell] += (reward - _rewards[cell]) / ++_trials[cell];
    }

    /// <summary>Remembers a state of the episode. At its end, novelty is carried back through all of them.</summary>
    public void Pass(int state, bool episodeEnded)
    {
        _trail.Push(state);
        while (episodeEnded && _trail.TryPop(out var passed))
        {
            MostNovel(passed);
        }
    }

    /// <summary>
    /// Q = mean reward + discount * max Q', by value iteration. An untried action ranks just below its state's worst.
    /// </summary>
    public double[] Values(double discount)
    {
        var (q, values, changed) = (new double[_rewards.Length], new double[states], true);
        for (var sweep = 0; changed && sweep < MostSweeps; sweep++)
        {
            changed = false;
            for (var state = states - 1; state >= 0; state--)
            {
                var value = BackUp(state, q, values, discount);
                changed |= value != values[state];
                values[state] = value;
            }
        }

        return q;
    }

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([_rewards, _novelty], writer.WriteTable);
        Array.ForEach([_trials, _nextStates], writer.WriteTable);
    }

    public void Load(BinaryReader reader)
    {
        Array.ForEach([_rewards, _novelty], reader.ReadTable);
        Array.ForEach([_trials, _nextStates], reader.ReadTable);
    }

    private double After(int cell, double[] values) => _nextStates[cell] == End ? 0 : values[_nextStates[cell]];

    private double BackUp(int state, double[] q, double[] values, double discount)
    {
        var (first, least, most) = (state * actions, double.PositiveInfinity, double.NegativeInfinity);
        for (var cell = first; cell < first + actions; cell++)
        {
            if (_trials[cell] > 0)
            {
                q[cell] = _rewards[cell] + (discount * After(cell, values));
                (least, most) = (Math.Min(least, q[cell]), Math.Max(most, q[cell]));
            }
        }

        if (least > most)
        {
            return 0;
        }

        for (var cell = first; cell < first + actions; cell++)
        {
            q[cell] = _trials[cell] > 0 ? q[cell] : Math.BitDecrement(least);
        }

        return most;
    }
}
