using BidLab.Agents.Tabular;

namespace BidLab.Agents.QLearning;

/// <summary>One player's Q-values, with the best action of each state kept up to date.</summary>
internal sealed class QTable(int states, int actions)
{
    private readonly double[] _q = new double[states * actions];
    private readonly int[] _greedy = new int[states];

    public int Greedy(int state) => _greedy[state];

    public double Value(int state) => _q[(state * actions) + _greedy[state]];

    /// <summary>Gives every state the same value of each action.</summary>
    public void Fill(ReadOnlySpan<double> actionValues)
    {
        for (var state = 0; state < states; state++)
        {
            actionValues.CopyTo(_q.AsSpan(state * actions));
        }

        Array.Fill(_greedy, Tables.IndexOfMax(actionValues));
    }

    /// <summary>Takes over values, by state and then action.</summary>
    public void StartFrom(double[] q)
    {
        q.CopyTo(_q, 0);
        for (var state = 0; state < states; state++)
        {
            _greedy[state] = Tables.IndexOfMax(q.AsSpan(state * actions, actions));
        }
    }

    /// <summary>Q += rate * (target - Q). Returns whether the state's best action changed.</summary>
    public bool Update(int state, int action, double target, double rate)
    {
        var row = _q.AsSpan(state * actions, actions);
        var greedy = _greedy[state];
        var change = rate * (target - row[action]);
        row[action] += change;
        if (action == greedy ? change < 0 : row[action] > row[greedy])
        {
            var best = action == greedy ? Tables.IndexOfMax(row) : action;
            _greedy[state] = row[best] > row[greedy] ? best : greedy;
        }

        return _greedy[state] != greedy;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteTable(_q);
        writer.WriteTable(_greedy);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadTable(_q);
        reader.ReadTable(_greedy);
    }
}
