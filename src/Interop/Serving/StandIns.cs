using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Runs;

namespace BidLab.Interop.Serving;

/// <summary>Plays the seats that a client leaves empty. Its agents are built only if that happens.</summary>
internal sealed class StandIns : IDisposable
{
    private readonly IReadOnlyList<Player> _players;
    private readonly Func<Lineup> _create;
    private readonly HashSet<int> _untrained;
    private readonly double[][] _actions;
    private Lineup? _lineup;
    private DrawnPolicy? _drawn;
    private long _seed;

    private StandIns(Game game, IEnumerable<TeamPlan> teams, Func<Lineup> create)
    {
        var algorithms = teams.SelectMany(team => team.Seats.Select(seat => (seat, team.Name))).ToDictionary();
        var seats = Enumerable.Range(0, game.Players.Count).ToList();
        (_players, _create, _actions) = (game.Players, create, game.NewActions());
        _untrained = [.. seats.Except(algorithms.Keys)];
        Names = [.. seats.Select(seat => algorithms.GetValueOrDefault(seat, "truthful"))];
    }

    /// <summary>The algorithm that stands in at each seat.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>
    /// The experiment's scripted agents. Its learners have learned nothing yet, so they offer true cost.
    /// </summary>
    public static StandIns Scripted(Variant variant, Game game)
    {
        var scripted = variant with { Teams = [.. variant.Teams.Where(team => team.Algorithm.DefaultSteps == 0)] };
        return new(game, scripted.Teams, () => scripted.CreateAgents(game.Players, seed: 0));
    }

    /// <summary>The frozen policies of a finished run, in its own game or in one with the same seats.</summary>
    public static StandIns Saved(Variant trained, SeedFolder saved, Game game) =>
        Reevaluation.Fits(trained, game)
            ? new(game, trained.Teams, () => Reevaluation.LoadAgents(trained, saved, game))
            : throw new InputException(
                new Place("--set"),
                "the saved policies were trained for other players or offers. Keep those the same.");

    /// <summary>Starts an episode. Agents that mix draw from its seed, so that the episode can be repeated.</summary>
    public void Reset(long seed) => (_drawn, _seed) = (null, Rng.Derive(seed, 4));

    /// <summary>Writes the actions of these seats.</summary>
    public void Act(StepResult seen, IReadOnlyList<int> seats, double[][] actions)
    {
        if (!seats.All(_untrained.Contains))
        {
            _lineup ??= _create();
            (_drawn ??= new DrawnPolicy(_lineup.Mix, _players.Count, _seed)).Act(seen, _actions);
        }

        foreach (var seat in seats)
        {
            var action = _untrained.Contains(seat) ? _players[seat].ActionAtMarkup?.Invoke(1) : _actions[seat];
            if (action is null)
            {
                throw new ProtocolException($"'{_players[seat].Name}' has no true cost to offer. Give it an action.");
            }

            action.CopyTo(actions[seat], 0);
        }
    }

    public void Dispose() => _lineup?.Dispose();
}
