using BidLab.Agents.Tabular;
using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Agents.WolfPhc;

/// <summary>Independent WoLF-PHC learners, and the schedules that they share.</summary>
internal sealed class WolfPhcTeam : IAgentTeam
{
    private readonly int[] _seats;
    private readonly ActionGrid[] _grids;
    private readonly HillClimber[] _learners;
    private readonly int[] _chosen;
    private readonly double _discount;
    private readonly Rng _rng;
    private readonly Decay _rate;
    private readonly Decay _winStep;
    private readonly Decay _exploration;
    private readonly Decay _reach;
    private readonly Decay[] _schedules;

    public WolfPhcTeam(WolfPhcAlgorithm settings, TeamSetup setup)
    {
        Mixes = settings.Frozen == FrozenAs.Mixed;
        _seats = [.. setup.Seats];
        _grids = settings.Grids(setup);
        _learners =
        [
            .. _seats.Zip(_grids, (seat, grid) =>
                new HillClimber(setup.Players[seat].States, grid.Count, settings.LoseFactor, keepsSettled: Mixes)),
        ];
        _chosen = new int[_seats.Length];
        _discount = setup.Discount;
        _rng = new Rng(setup.Seed);
        _rate = Decay.Between(settings.LearningRate, settings.FinalLearningRate, setup.TotalSteps);
        var winStep = settings.WinStep ?? DefaultWinStep(setup);
        _winStep = Decay.Between(winStep, settings.FinalWinStep ?? winStep / 100, setup.TotalSteps);
        _exploration = Decay.Between(settings.Exploration, settings.FinalExploration, setup.TotalSteps);
        _reach = Decay.Between(1, settings.FinalReach, setup.TotalSteps);
        _schedules = [_rate, _winStep, _exploration, _reach];
    }

    public bool Mixes { get; }

    /// <summary>The learner of each seat, in order.</summary>
    public IReadOnlyList<HillClimber> Learners => _learners;

    public void Mix(StepResult seen, Strategy[] strategies)
    {
        foreach (var (i, seat) in _seats.Index())
        {
            strategies[seat] = _grids[i].Mix(_learners[i].Settled(seen.States[seat]));
        }
    }

    public void Act(StepResult seen, double[][] actions, bool explore)
    {
        for (var i = 0; i < _seats.Length; i++)
        {
            var state = seen.States[_seats[i]];
            var action = explore ? _chosen[i] = Explore(i, state) : _learners[i].MostLikely(state);
            _grids[i].Write(action, actions[_seats[i]]);
        }
    }

    public void Learn(StepResult before, double[][] actions, StepResult after)
    {
        var discount = after.Terminated ? 0 : _discount;
        for (var i = 0; i < _seats.Length; i++)
        {
            var (seat, learner) = (_seats[i], _learners[i]);
            var target = after.Rewards[seat] + (discount == 0 ? 0 : discount * learner.Value(after.States[seat]));
            learner.Learn(before.States[seat], _chosen[i], target, _rate.Value, _winStep.Value);
        }

        foreach (var schedule in _schedules)
        {
            schedule.Advance();
        }
    }

    public void Save(BinaryWriter writer)
    {
        _rng.Save(writer);
        Array.ForEach(_schedules, schedule => schedule.Save(writer));
        Array.ForEach(_learners, learner => learner.Save(writer));
    }

    public void Load(BinaryReader reader)
    {
        _rng.Load(reader);
        Array.ForEach(_schedules, schedule => schedule.Load(reader));
        Array.ForEach(_learners, learner => learner.Load(reader));
    }

    public void Dispose()
    {
    }

    // A policy settles only if it moves more slowly than its Q-values, so the step is as short as the run allows.
    private static double DefaultWinStep(TeamSetup setup)
    {
        var visitsPerState = (double)setup.TotalSteps / setup.Seats.Max(seat => setup.Players[seat].States);
        return Math.Min(0.05, 200 / visitsPerState);
    }

    // Rivals reply to the offers that they meet, so wild trials would move the equilibrium. Trials close in instead.
    private int Explore(int member, int state)
    {
        var action = _learners[member].Draw(state, _rng.NextDouble());
        if (_rng.NextDouble() >= _exploration.Value)
        {
            return action;
        }

        var grid = _grids[member];
        return grid.IsOrdered ? grid.Near(action, _reach.Value, _rng) : _rng.Next(grid.Count);
    }
}
