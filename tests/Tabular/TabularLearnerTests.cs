using BidLab.Agents;
using BidLab.Agents.QLearning;
using BidLab.Agents.RothErev;
using BidLab.Agents.Tabular;
using BidLab.Agents.WolfPhc;
using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Tests.Tabular;

public class TabularLearnerTests
{
    public static TheoryData<string> Names => ["wolf-phc", "q-learning", "roth-erev", "nash-q"];

    [Fact]
    public void Wolf_phc_reaches_the_mixed_equilibrium_of_matching_pennies() =>
        AssertWolfPhcMixes(TableGame.ZeroSum([1, -1], [-1, 1]), [0.5, 0.5]);

    [Fact]
    public void Wolf_phc_reaches_the_mixed_equilibrium_of_rock_paper_scissors() =>
        AssertWolfPhcMixes(TableGame.ZeroSum([0, -1, 1], [1, 0, -1], [-1, 1, 0]), [1 / 3.0, 1 / 3.0, 1 / 3.0]);

    // The policy starts uniform, so only an uneven equilibrium shows that it moves: 3p - (1 - p) = -p + (1 - p).
    [Fact]
    public void Wolf_phc_reaches_an_uneven_mixed_equilibrium() =>
        AssertWolfPhcMixes(TableGame.ZeroSum([3, -1], [-1, 1]), [1 / 3.0, 2 / 3.0]);

    [Theory]
    [InlineData("wolf-phc", false, 10)]
    [InlineData("q-learning", false, 10)]
    [InlineData("wolf-phc", true, 1)]
    [InlineData("q-learning", true, 1)]
    public void Values_bootstrap_through_truncation_but_not_through_the_end(string name, bool ends, double expected)
    {
        // The better action pays 1 at every step, which is worth 1 / (1 - 0.9) if the game goes on.
        var game = new TableGame(1, new DiscreteSpace(2), 1, (_, a) => (ends ? null : 0, a)) { StepsPerEpisode = 1 };

        using var team = game.Train(Named(name), 10_000, discount: 0.9);

        var value = team is WolfPhcTeam wolf ? wolf.Learners[0].Value(0) : ((QLearningTeam)team).Learners[0].Value(0);
        Assert.Equal(expected, value, 1e-3);
    }

    [Theory]
    [InlineData("wolf-phc")]
    [InlineData("q-learning")]
    [InlineData("nash-q")]
    public void A_patient_learner_forgoes_a_small_reward_for_a_later_large_one(string name)
    {
        var game = new TableGame(1, new DiscreteSpace(2), 2, (state, a) =>
            state == 1 ? (0, [5]) : a[0] == 1 ? (1, [0]) : (0, [1]));

        Assert.Equal([1], game.Frozen(game.Train(Named(name), 5000, discount: 0.9)));
        Assert.Equal([0], game.Frozen(game.Train(Named(name), 5000, discount: 0)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_monopolist_finds_its_price_at_any_scale_of_money(string name)
    {
        foreach (var scale in new[] { 1e-6, 1e9 })
        {
            var game = new TableGame(1, new BoxSpace(1, 0, 3), 1, (_, a) => (0, [scale * a[0] * (2.4 - a[0])]));

            Assert.Equal(1.2, game.Frozen(game.Train(Named(name), 60_000))[0], 0.051);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_reloaded_team_goes_on_exactly_as_an_unbroken_one(string name)
    {
        var game = new TableGame(2, new BoxSpace(1, 0, 1), 3, (state, a) =>
            ((state + 1) % 3, [a[0] * (1 - a[0] - a[1]), a[1] * (state - a[0] - a[1])]));
        var algorithm = Named(name) switch
        {
            QLearningAlgorithm planning => planning with { Levels = 5, PlanningSteps = 2, Turns = 2 },
            var other => (TabularAlgorithm)other with { Levels = 5 },
        };
        using var unbroken = game.Train(algorithm, 2000, discount: 0.5);
        foreach (var stop in new[] { 50, 700 })
        {
            using var first = game.NewTeam(algorithm, 2000, discount: 0.5);
            game.Play(first, stop);
            game.Frozen(first);
            using var second = game.NewTeam(algorithm, 2000, discount: 0.5, seed: 99);
            second.Load(new BinaryReader(new MemoryStream(Saved(first))));
            game.Play(second, 2000 - stop);

            Assert.Equal(Saved(unbroken), Saved(second));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_table_over_the_limit_is_refused_before_it_is_allocated(string name)
    {
        var game = new TableGame(2, new BoxSpace(1, 0, 1), int.MaxValue, (_, a) => (0, a));
        var allocated = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<InputException>(() => game.NewTeam(Named(name), 100));

        Assert.Contains("limit of 20,000,000", error.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 10_000_000);
    }

    [Fact]
    public void Q_values_start_at_the_discounted_payoff_against_a_random_rival()
    {
        // Against a rival who plays 0 or 1 evenly, action 1 earns 2.5, which is worth 2.5 / (1 - 0.95).
        var game = new TableGame(2, new DiscreteSpace(2), 4, (_, a) => (0, [(2 * a[0]) + a[1], 0]));
        using var team = (QLearningTeam)game.NewTeam(new QLearningAlgorithm(), 1_000_000, discount: 0.95);

        game.Play(team, 4000);

        Assert.Equal(50, team.Learners[0].Value(3), 1.0);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1000, 0.0625)]
    public void Planning_carries_a_late_reward_back_within_one_episode(int planningSteps, double firstValue)
    {
        // The fifth step pays 1, which is worth 0.5^4 at the first.
        var game = new TableGame(1, new DiscreteSpace(1), 5, (state, _) => state < 4 ? (state + 1, [0]) : (null, [1]));
        var settings = new QLearningAlgorithm { LearningRate = 1, InitialValue = 0, PlanningSteps = planningSteps };

        using var team = (QLearningTeam)game.Train(settings, 5, discount: 0.5);

        Assert.Equal(firstValue, team.Learners[0].Value(0));
    }

    [Theory]
    [InlineData(1, 6, 3)]
    [InlineData(3, 4, 4)]
    public void Taking_turns_is_iterated_best_response(int turns, double first, double second)
    {
        // Cournot: the best reply to q is (12 - q) / 2. From 0, replies run 6, 3, 4, 4.
        var game =
            new TableGame(2, new DiscreteSpace(9), 1, (_, q) => (0, [.. q.Select(own => own * (11.99 - q.Sum()))]));

        using var team =
            game.Train(new QLearningAlgorithm { Turns = turns, InitialValue = 100, LearningRate = 1 }, 1200);

        Assert.Equal([first, second], game.Frozen(team));
    }

    [Fact]
    public void Q_learning_stops_once_its_best_actions_stand()
    {
        var game = new TableGame(1, new DiscreteSpace(3), 1, (_, a) => (0, a));
        using var team = (QLearningTeam)game.Train(new QLearningAlgorithm { StopAfterStableSteps = 100 }, 1000);
        var stopped = Saved(team);

        game.Play(team, 100);

        Assert.True(team.Finished);
        Assert.Equal(stopped, Saved(team));
        Assert.Equal([2], game.Frozen(team));
    }

    [Fact]
    public void Roth_erev_updates_propensities_as_ames_does()
    {
        var game = new TableGame(1, new DiscreteSpace(3), 1, (_, _) => (null, [50]));
        var settings = new RothErevAlgorithm { Recency = 0.2, Experimentation = 0.1, InitialPropensity = 100 };

        using var team = (RothErevTeam)game.Train(settings, 1);

        // 0.8 * 100 + 0.1 * 100 / 2 for the others, and 0.8 * 100 + 0.9 * 50 for the one chosen.
        Assert.Equal([85, 85, 125], team.Propensities(0, 0).ToArray().Order().Select(q => Math.Round(q, 9)));
    }

    [Fact]
    public void Roth_erev_refuses_rates_at_which_propensities_explode()
    {
        var game = new TableGame(1, new DiscreteSpace(3), 1, (_, a) => (0, a));

        var error = Assert.Throws<InputException>(() => game.NewTeam(new RothErevAlgorithm { Recency = 0.04 }, 10));

        Assert.Contains("grow without end", error.Message);
    }

    internal static byte[] Saved(IAgentTeam team)
    {
        using var stream = new MemoryStream();
        team.Save(new BinaryWriter(stream));
        return stream.ToArray();
    }

    private static Algorithm Named(string name) =>
        AlgorithmCatalog.BuiltIn.Bind(new ScalarNode(default, name), "agents");

    // The policy keeps circling the equilibrium, so its mean over the last fifth of training is what is compared.
    private static void AssertWolfPhcMixes(TableGame game, double[] equilibrium)
    {
        using var team = (WolfPhcTeam)game.NewTeam(new WolfPhcAlgorithm { Exploration = 0.1 }, 200_000);
        game.Play(team, 160_000);
        var policies = new List<double[]>();
        for (var sample = 0; sample < 400; sample++)
        {
            game.Play(team, 100);

            // What the rival meets is the policy nine times in ten, and a random action otherwise.
            policies.Add([.. team.Learners[0].Policy(0).ToArray().Select(p => (0.9 * p) + (0.1 / equilibrium.Length))]);
        }

        for (var action = 0; action < equilibrium.Length; action++)
        {
            Assert.Equal(equilibrium[action], policies.Average(policy => policy[action]), 0.04);
            Assert.InRange(policies.Average(policy => Math.Abs(policy[action] - equilibrium[action])), 0, 0.1);
        }
    }
}
