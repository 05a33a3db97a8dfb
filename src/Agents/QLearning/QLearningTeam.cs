using BidLab.Agents.Tabular;
using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Markets;

namespace BidLab.Agents.QLearning;

/// <summary>Independent Q-learners. Unless told where Q starts, they first play at random to find out.</summary>
internal sealed class QLearningTeam : IAgentTeam
{
    private const int OpeningTrialsPerAction = 2000;

    private static readonly Metric StableSteps = new("stable_steps", "Steps since a best action changed", "steps");

    private readonly QLearningAlgorithm _settings;
    private readonly int[] _seats;
    private readonly ActionGrid[] _grids;
    private readonly QTable[] _tables;
    private readonly Planner[] _planners;
    private readonly int[] _chosen;
    private readonly double _discount;
    private readonly Rng _rng;
    private readonly Decay _exploration;
    private readonly double[][] _openingMeans;
    private readonly int[][] _openingTrials;
    private long _openingStepsLeft;
    private long _stableSteps;

    public QLearningTeam(QLearningAlgorithm settings, TeamSetup setup)
    {
        _settings = settings;
        _seats = [.. setup.Seats];
        _grids = settings.Grids(setup);
        _tables = [.. _seats.Zip(_grids, (seat, grid) => new QTable(setup.Players[seat].States, grid.Count))];
        _planners =
        [
            .. _tables.Where(_ => settings.PlanningSteps > 0).Select((table, i) => new Planner(
                table, setup.Players[_seats[i]].States, _grids[i].Count, setup.Discount, settings.LearningRate)),
        ];
        _chosen = new int[_seats.Length];
        _discount = setup.Discount;
        _rng = new Rng(setup.Seed);
        _openingMeans = [.. _grids.Select(grid => new double[grid.Count])];
        _openingTrials = [.. _grids.Select(grid => new int[grid.Count])];
        if (settings.InitialValue is { } value)
        {
            FillTables(_ => value);
        }
        else if (_discount < 1)
        {
            _openingStepsLeft = Math.Min(setup.TotalSteps / 20, _grids.Max(grid => grid.Count) * OpeningTrialsPerAction);
        }

        _exploration = settings.ExplorationDecay is { } rate
            ? new Decay(1, rate)
            : Decay.Between(1, settings.FinalExploration, setup.TotalSteps - _openingStepsLeft);
    }

    /// <summary>The table of each seat, in order.</summary>
    public IReadOnlyList<QTable> Learners => _tables;

    /// <summary>Whether the best actions have stood for long enough that learning has stopped.</summary>
    public bool Finished => _stableSteps >= _settings.StopAfterStableSteps;

    public void Act(StepResult seen, double[][] actions, bool explore)
    {
        for (var i = 0; i < _seats.Length; i++)
        {
            var action = _tables[i].Greedy(seen.States[_seats[i]]);
            if (explore && !Finished)
            {
                action = _chosen[i] = _rng.NextDouble() < _exploration.Value ? _rng.Next(_grids[i].Count) : action;
            }

            _grids[i].Write(action, actions[_seats[i]]);
        }
    }

    public void Learn(StepResult before, double[][] actions, StepResult after)
    {
        if (_openingStepsLeft > 0)
        {
            LearnFromOpening(after.Rewards);
        }
        else if (!Finished)
        {
            var changed = false;
            for (var i = 0; i < _seats.Length; i++)
            {
                var (seat, table) = (_seats[i], _tables[i]);
                var future = after.Terminated ? 0 : _discount * table.Value(after.States[seat]);
                var target = after.Rewards[seat] + future;
                changed |= table.Update(before.States[seat], _chosen[i], target, _settings.LearningRate);
            }

            for (var i = 0; i < _planners.Length; i++)
            {
                var seat = _seats[i];
                var next = after.Terminated ? null : (int?)after.States[seat];
                _planners[i].Remember(before.States[seat], _chosen[i], after.Rewards[seat], next);
                changed |= _planners[i].Replay(_settings.PlanningSteps);
            }

            _stableSteps = changed ? 0 : _stableSteps + 1;
            _exploration.Advance();
        }
    }

    public IReadOnlyList<MetricValue> Diagnostics() =>
        _settings.StopAfterStableSteps is null ? [] : [StableSteps.Of(_stableSteps)];

    public void Save(BinaryWriter writer)
    {
        _rng.Save(writer);
        _exploration.Save(writer);
        writer.Write(_openingStepsLeft);
        writer.Write(_stableSteps);
        Array.ForEach(_openingMeans, writer.WriteTable);
        Array.ForEach(_openingTrials, writer.WriteTable);
        Array.ForEach(_tables, table => table.Save(writer));
        Array.ForEach(_planners, planner => planner.Save(writer));
    }

    public void Load(BinaryReader reader)
    {
        _rng.Load(reader);
        _exploration.Load(reader);
        _openingStepsLeft = reader.ReadInt64();
        _stableSteps = reader.ReadInt64();
        Array.ForEach(_openingMeans, reader.ReadTable);
        Array.ForEach(_openingTrials, reader.ReadTable);
        Array.ForEach(_tables, table => table.Load(reader));
        Array.ForEach(_planners, planner => planner.Load(reader));
    }

    public void Dispose()
    {
    }

    // Calvano et al., eq. 8: Q(s, a) starts at the mean reward of a against random rivals, over 1 - discount.
    private void LearnFromOpening(double[] rewards)
    {
        for (var i = 0; i < _seats.Length; i++)
        {
            ref var mean = ref _openingMeans[i][_chosen[i]];
            mean += (rewards[_seats[i]] - mean) / ++_openingTrials[i][_chosen[i]];
        }

        if (--_openingStepsLeft == 0)
        {
            FillTables(mean => mean / (1 - _discount));
        }
    }

    private void FillTables(Func<double, double> valueOfMean)
    {
        foreach (var (table, means) in _tables.Zip(_openingMeans))
        {
            table.Fill([.. means.Select(valueOfMean)]);
        }
    }
}
