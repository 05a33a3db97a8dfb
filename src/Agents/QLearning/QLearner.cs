using BidLab.Agents.Tabular;

namespace BidLab.Agents.QLearning;

/// <summary>One Q-learning player: its table, where that starts, and its memory for planning.</summary>
internal sealed class QLearner
{
    private readonly QLearningAlgorithm _settings;
    private readonly double _discount;
    private readonly Planner? _planner;
    private readonly double[] _openingMeans;
    private readonly int[] _openingTrials;

    public QLearner(QLearningAlgorithm settings, int states, int actions, double discount)
    {
        (_settings, _discount) = (settings, discount);
        Table = new QTable(states, actions);
        _planner =
            settings.PlanningSteps > 0 ? new Planner(Table, states, actions, discount, settings.LearningRate) : null;
        _openingMeans = new double[actions];
        _openingTrials = new int[actions];
        Restart();
    }

    public QTable Table { get; }

    /// <summary>Notes what an action paid while everyone played at random.</summary>
    public void LearnFromOpening(int action, double reward) =>
        _openingMeans[action] += (reward - _openingMeans[action]) / ++_openingTrials[action];

    /// <summary>
    /// Forgets what it has learned since the opening. As in Calvano et al., Q(s, a) starts by default at the mean
    /// reward of a against random rivals, over 1 - discount.
    /// </summary>
    public void Restart()
    {
        Table.Fill(
            [.. _openingMeans.Select(mean => _settings.InitialValue ?? (_discount < 1 ? mean / (1 - _discount) : 0))]);
        _planner?.Forget();
    }

    /// <summary>
    /// Learns a step, whose next state is null if the game ended. Returns whether a best action changed.
    /// </summary>
    public bool Learn(int state, int action, double reward, int? nextState)
    {
        if (_planner is not null)
        {
            return _planner.Learn(state, action, reward, nextState, _settings.PlanningSteps);
        }

        var future = nextState is { } next ? _discount * Table.Value(next) : 0;
        return Table.Update(state, action, reward + future, _settings.LearningRate);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteTable(_openingMeans);
        writer.WriteTable(_openingTrials);
        Table.Save(writer);
        _planner?.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadTable(_openingMeans);
        reader.ReadTable(_openingTrials);
        Table.Load(reader);
        _planner?.Load(reader);
    }
}
