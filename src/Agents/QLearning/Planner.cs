using BidLab.Agents.Tabular;

namespace BidLab.Agents.QLearning;

/// <summary>
/// Dyna-Q (Sutton 1990): remembers what last followed each state and action, and replays those steps into a table, one
/// after another. What is learned late in an episode then reaches its start without being played again.
/// </summary>
internal sealed class Planner(QTable table, int states, int actions, double discount, double rate)
{
    private const int Untried = -2;
    private const int End = -1;

    private readonly double[] _rewards = new double[states * actions];
    private readonly int[] _nextStates = [.. Enumerable.Repeat(Untried, states * actions)];
    private int _cursor;

    /// <summary>Notes a real step. The next state is null if the game ended.</summary>
    public void Remember(int state, int action, double reward, int? nextState)
    {
        var cell = (state * actions) + action;
        _rewards[cell] = reward;
        _nextStates[cell] = nextState ?? End;
    }

    /// <summary>Replays some steps, from the last state to the first. Returns whether a best action changed.</summary>
    public bool Replay(int steps)
    {
        var changed = false;
        for (var step = 0; step < steps; step++)
        {
            _cursor = (_cursor == 0 ? _nextStates.Length : _cursor) - 1;
            if (_nextStates[_cursor] is not Untried and var next)
            {
                var (state, action) = Math.DivRem(_cursor, actions);
                var future = next == End ? 0 : discount * table.Value(next);
                changed |= table.Update(state, action, _rewards[_cursor] + future, rate);
            }
        }

        return changed;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteTable(_rewards);
        writer.WriteTable(_nextStates);
        writer.Write(_cursor);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadTable(_rewards);
        reader.ReadTable(_nextStates);
        _cursor = reader.ReadInt32();
    }
}
