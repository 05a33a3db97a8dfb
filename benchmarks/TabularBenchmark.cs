using BidLab.Agents;
using BidLab.Agents.WolfPhc;
using BidLab.Environments;
using BidLab.Environments.Offers;
using BidLab.Environments.Spot;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Constraints;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;
using BidLab.Markets.Spot;

namespace BidLab.Benchmarks;

/// <summary>A whole WoLF-PHC run on the 30-bus game, against the bare kernel clearing the same offers.</summary>
internal sealed class TabularBenchmark : IBenchmark
{
    private const int KeptEvery = 100;

    public string Name => "wolf-phc";

    public IEnumerable<string> Run()
    {
        var inputs = new Inputs();
        var system = CaseReader.Read(new FilePath("thirty-bus", default), inputs);
        var market = new SpotMarket();
        using var game =
            market.CreateGame(new GameSetup(system, new OfferSettings(), market.Rules!.Bind(null, ""), inputs));
        var steps = new WolfPhcAlgorithm().DefaultSteps;
        var recorder = new Recorder();
        Train(game, steps, recorder);

        var training = Measure.Seconds(() => Train(game, steps)) / steps;
        var kernel = KernelSeconds(system, recorder.Actions);
        yield return $"thirty-bus: a training step {1e6 * training:0.00} us, bare kernel {1e6 * kernel:0.00} us; "
            + $"training runs at {kernel / training:0.00} of the kernel's steps a second";
    }

    private static void Train(Game game, long steps, params IAgentTeam[] onlookers)
    {
        var setup =
            new TeamSetup(game.Players, [.. Enumerable.Range(0, game.Players.Count)], steps, Discount: 0, Seed: 0);
        using var team = new WolfPhcAlgorithm().CreateTeam(setup);
        var runner = new EpisodeRunner(game, [team, .. onlookers]);
        for (var episode = 0; episode < steps / game.StepsPerEpisode; episode++)
        {
            runner.Train(episode);
        }
    }

    private static double KernelSeconds(Case system, List<double[][]> actions)
    {
        var book = new OfferBook(system, new OfferSettings(), new Inputs());
        var kernel = new SpotKernel(system, new DcNetwork(system), book.Curves);
        var next = 0;
        return Measure.SecondsPerCall(() =>
        {
            book.Write(actions[next++ % actions.Count]);
            kernel.Clear(0, Demand.AsInCase);
        });
    }

    /// <summary>Has no seat, and keeps an even sample of what the players did.</summary>
    private sealed class Recorder : IAgentTeam
    {
        private long _steps;

        public List<double[][]> Actions { get; } = [];

        public void Learn(StepResult before, double[][] actions, StepResult after)
        {
            if (_steps++ % KeptEvery == 0)
            {
                Actions.Add([.. actions.Select(action => action.ToArray())]);
            }
        }

        public void Act(StepResult seen, double[][] actions, bool explore)
        {
        }

        public void Save(BinaryWriter writer)
        {
        }

        public void Load(BinaryReader reader)
        {
        }

        public void Dispose()
        {
        }
    }
}
