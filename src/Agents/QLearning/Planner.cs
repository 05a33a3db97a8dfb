using BidLab.Agents.Tabular;

namespace BidLab.Agents.QLearning;

/// <summary>
/// Dyna-Q (Sutton 1990): remembers the reward of each state and action, and the state that followed, and replays them
/// into a table. What is learned late in an episode then reaches its start without being played again.
/// </summary>
internal sealed class Planner(QTable table, int states, int actions, double discount, double rate)
{
    private const int Untried = -2;
    private const int End = -1;

    private readonly double[] _rewards = new double[states * actions];
    private readonly int[] _nextStates = [.. Enumerable.Repeat(Untried, states * actions)];
    private int _cursor;

    /// <summary>Learns a real step, then replays others in turn. Returns whether any best action changed.</summary>
    public bool Learn(int state, int action, double reward, int? nextState, int replays)
    {
        var cell = (state * actions) + action;
        _rewards[cell] += (_nextStates[cell] == Untried ? 1 : rate) * (reward - _rewards[cell]);
        _nextStates[cell] = nextState ?? End;
        var changed = Replay(cell);
        for (var replay = 0; replay < replays; replay++)
        {
            _cursor = (_cursor == 0 ? _nextStates.Length : _cursor) - 1;
            changed |= _nextStates[_cursor] != Untried && Replay(_cursor);
        }

        return changed;
    }

    public void Forget() => Array.Fill(_nextStates, Untried);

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

    // Q = r + discount * max Q'. The learning rate has acted on the reward, so the target is taken whole.
    private bool Replay(int cell)
    {
        var (state, action) = Math.DivRem(cell, actions);
        var future = _nextStates[cell] == End ? 0 : discount * table.Value(_nextStates[cell]);
        return table.Update(state, action, _rewards[cell] + future, rate: 1);
    }
}
