using BidLab.Agents.Tabular;

namespace BidLab.Agents.NashQ;

/// <summary>
/// One player's Q-values, by its own state and the joint action, and the strategy that it last took in each state.
/// Q is kept as reward plus discounted future. If the player's own action fixes its next state, the future is not
/// learned for each joint action: it is the value that the next state had when last solved.
/// </summary>
internal sealed class JointTable
{
    /// <summary>In place of an action: the strategy is mixed.</summary>
    public const int Mixed = -1;

    private const int Untried = -2;
    private const int End = -1;

    // Unless it is given, what is untried is worth this many times the largest reward seen: more than any episode pays.
    private const double Optimism = 1e4;

    private readonly int _actions;
    private readonly int[] _ownActions;
    private readonly bool _movesAlone;
    private readonly double _discount;
    private readonly bool _learnsOptimism;
    private readonly Row?[] _rows;
    private readonly Row _unmet;
    private readonly int[] _pure;
    private readonly double[] _values;
    private readonly double[] _ownFutures;
    private double _initialValue;

    public JointTable(NormalFormGame shape, int player, int states, double discount, NashQAlgorithm settings)
    {
        _actions = shape.Actions[player];
        _ownActions = [.. Enumerable.Range(0, shape.Size).Select(joint => shape.ActionIn(joint, player))];
        _movesAlone = settings.Transitions == Transitions.Own;
        _discount = discount;
        _initialValue = settings.InitialValue ?? 0;
        _learnsOptimism = settings.InitialValue is null && discount == 1;
        _rows = new Row[states];
        _unmet = NewRow();
        _pure = new int[states];
        _ownFutures = new double[_actions];
        _values = [.. Enumerable.Repeat(_initialValue, states)];
    }

    public double Q(int state, int joint) => Q(_rows[state] ?? _unmet, joint);

    public void CopyQ(int state, double[] payoffs)
    {
        var row = _rows[state] ?? _unmet;
        var rewards = row.Rewards;
        for (var action = 0; action < _actions; action++)
        {
            _ownFutures[action] = FutureOf(row.NextStates[action]);
        }

        for (var joint = 0; joint < payoffs.Length; joint++)
        {
            var action = _ownActions[joint];
            var reward = double.IsNaN(rewards[joint]) ? row.BestRewards[action] : rewards[joint];
            payoffs[joint] = reward + (_movesAlone ? _ownFutures[action] : JointFuture(row, joint));
        }
    }

    /// <summary>What the player expected from a state when its stage game was last solved.</summary>
    public double Value(int state) => _values[state];

    public void SetValue(int state, double value) => _values[state] = value;

    /// <summary>Q += rate * (reward + discount * value of the next state - Q). That state is null at the end.</summary>
    public void Update(int state, int joint, double reward, int? nextState, double rate)
    {
        if (_learnsOptimism)
        {
            _initialValue = Math.Max(_initialValue, Optimism * Math.Abs(reward));
        }

        var (row, action) = (_rows[state] ??= NewRow(), _ownActions[joint]);
        var weight = double.IsNaN(row.Rewards[joint]) ? 1 : rate;
        row.Rewards[joint] = weight == 1 ? reward : double.Lerp(row.Rewards[joint], reward, weight);
        row.BestRewards[action] = Math.Max(row.BestRewards[action], reward);
        row.NextStates[action] = nextState ?? End;
        if (!_movesAlone)
        {
            row.Futures[joint] = double.Lerp(row.Futures[joint], FutureOf(nextState ?? End), weight);
        }
    }

    /// <summary>The action that it takes in a state, or <see cref="Mixed"/>.</summary>
    public int Pure(int state) => _pure[state];

    public void SetPure(int state, int action) => _pure[state] = action;

    public void SetMixed(int state, double[] strategy)
    {
        _pure[state] = Mixed;
        strategy.CopyTo((_rows[state] ??= NewRow()).Mix, 0);
    }

    public double[] Strategy(int state) => _pure[state] == Mixed
        ? _rows[state]!.Mix
        : [.. Enumerable.Range(0, _actions).Select(action => action == _pure[state] ? 1.0 : 0)];

    public int MostLikely(int state) => _pure[state] == Mixed ? Tables.IndexOfMax(Strategy(state)) : _pure[state];

    public int Draw(int state, Random rng) =>
        _pure[state] == Mixed ? Tables.Draw(Strategy(state), rng.NextDouble()) : _pure[state];

    public void Save(BinaryWriter writer)
    {
        if (_learnsOptimism)
        {
            writer.Write(_initialValue);
        }

        writer.WriteTable(_pure);
        writer.WriteTable(_values);
        writer.WriteTable([.. _rows.Select(row => row is not null)]);
        foreach (var row in _rows.OfType<Row>())
        {
            Array.ForEach([row.Rewards, row.Futures, row.BestRewards, row.Mix], writer.WriteTable);
            writer.WriteTable(row.NextStates);
        }
    }

    public void Load(BinaryReader reader)
    {
        var isMet = new bool[_rows.Length];
        _initialValue = _learnsOptimism ? reader.ReadDouble() : _initialValue;
        reader.ReadTable(_pure);
        reader.ReadTable(_values);
        reader.ReadTable(isMet);
        isMet.Select(met => met ? NewRow() : null).ToArray().CopyTo(_rows, 0);
        foreach (var row in _rows.OfType<Row>())
        {
            Array.ForEach([row.Rewards, row.Futures, row.BestRewards, row.Mix], reader.ReadTable);
            reader.ReadTable(row.NextStates);
        }
    }

    // A joint action that has not been tried is taken to pay the most that the player's part of it has ever paid.
    private double Q(Row row, int joint)
    {
        var action = _ownActions[joint];
        var reward = double.IsNaN(row.Rewards[joint]) ? row.BestRewards[action] : row.Rewards[joint];
        return reward + (_movesAlone ? FutureOf(row.NextStates[action]) : JointFuture(row, joint));
    }

    private double JointFuture(Row row, int joint) =>
        double.IsNaN(row.Rewards[joint]) ? _initialValue : row.Futures[joint];

    private double FutureOf(int nextState) => nextState switch
    {
        Untried => _initialValue,
        End => 0,
        _ => _discount * _values[nextState],
    };

    private Row NewRow() => new(
        Rewards: [.. Enumerable.Repeat(double.NaN, _ownActions.Length)],
        Futures: new double[_movesAlone ? 0 : _ownActions.Length],
        BestRewards: new double[_actions],
        Mix: new double[_actions],
        NextStates: [.. Enumerable.Repeat(Untried, _actions)]);

    /// <summary>
    /// A state's entries, made when it is first met. The first two are by joint action, the rest by own.
    /// </summary>
    private sealed record Row(double[] Rewards, double[] Futures, double[] BestRewards, double[] Mix, int[] NextStates);
}
