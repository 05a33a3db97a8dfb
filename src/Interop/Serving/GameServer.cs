using System.Text.Json.Nodes;
using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;
using BidLab.Training.Results;

namespace BidLab.Interop.Serving;

/// <summary>
/// Serves one game over a pair of streams, a line of JSON for a line. docs/python.md gives the protocol.
/// </summary>
internal sealed class GameServer(string variant, Game game, StandIns standIns, TextReader input, Stream output)
{
    /// <summary>Raised whenever a client of the version before would misread a message.</summary>
    public const int Protocol = 1;

    private static readonly string[] Operations = ["reset", "step", "evaluate"];

    private readonly Replies _replies = new(output);
    private readonly double[][] _actions = game.NewActions();
    private readonly Strategy[] _strategies = new Strategy[game.Players.Count];

    // Stand-ins that mix draw from the episode's seed, so that an episode can be repeated.
    private readonly Rng _draws = new(0);

    /// <summary>Null unless an episode is under way.</summary>
    private StepResult? _seen;

    /// <summary>Answers requests until the input ends.</summary>
    public void Serve()
    {
        _replies.Greet(variant, game, standIns.Names);
        while (input.ReadLine() is { } line)
        {
            try
            {
                Answer(new Request(line));
            }
            catch (Exception error)
                when (error is ProtocolException or InputException or SolveException or InvalidDataException)
            {
                _replies.Send(new JsonObject { ["error"] = error.Message });
            }
        }
    }

    private void Answer(Request request)
    {
        switch (request.Op)
        {
            case "reset":
                _seen = game.Reset(request.Seed);
                _draws.Reseed(Rng.Derive(request.Seed, 4));
                _replies.Show(_seen, afterStep: false);
                break;
            case "step":
                Step(request);
                break;
            case "evaluate":
                Evaluate(request.Seed);
                break;
            default:
                throw new ProtocolException($"unknown op '{request.Op}'. {Spelling.Suggest(request.Op, Operations)}");
        }
    }

    private void Step(Request request)
    {
        Choose(request, _seen ?? throw new ProtocolException("no episode is under way. Reset first."), _strategies);
        foreach (var (strategy, action) in _strategies.Zip(_actions))
        {
            strategy.Draw(_draws.NextDouble(), action);
        }

        // A step that cannot be solved ends the episode.
        _seen = null;
        var result = game.Step(_actions);
        _seen = result.EpisodeEnded ? null : result;
        _replies.Show(result, afterStep: true);
    }

    /// <summary>The seed means what it does in a run, so a run's own policies give that run's figures.</summary>
    private void Evaluate(long seed)
    {
        var runSeed = seed is >= 0 and <= int.MaxValue
            ? (int)seed
            : throw new ProtocolException($"the seed of an evaluation must be from 0 to {int.MaxValue}.");
        _seen = null;
        var evaluation = game.EvaluateMixed(AskClient, RunSeeds.Evaluation(runSeed), Detail.Full);
        _replies.Send(new JsonObject { ["evaluation"] = Summary.Run(variant, runSeed, evaluation) });
    }

    /// <summary>During an evaluation the roles swap: the server shows observations, and the client answers.</summary>
    private void AskClient(StepResult seen, Strategy[] strategies)
    {
        _replies.Show(seen, afterStep: false);
        if (input.ReadLine() is not { } line || new Request(line) is not { Op: "act" } answer)
        {
            throw new ProtocolException("the evaluation was abandoned, since the answer was not an 'act'.");
        }

        Choose(answer, seen, strategies);
    }

    private void Choose(Request request, StepResult seen, Strategy[] strategies)
    {
        var left = request.ReadActions(game.Players, _actions);
        for (var seat = 0; seat < strategies.Length; seat++)
        {
            strategies[seat] = Strategy.Pure(_actions[seat]);
        }

        standIns.Mix(seen, left, strategies);
    }
}
