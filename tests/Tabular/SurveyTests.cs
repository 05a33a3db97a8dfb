using BidLab.Agents;
using BidLab.Agents.NashQ;
using BidLab.Agents.QLearning;
using BidLab.Agents.WolfPhc;
using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Tests.Tabular;

/// <summary>Games in which an action pays only many steps later.</summary>
public class SurveyTests
{
    private const int Length = 20;

    public static TheoryData<string> Surveyors => ["wolf-phc", "q-learning"];

    [Theory]
    [InlineData("wolf-phc", 1e-9)]
    [InlineData("wolf-phc", 1e9)]
    [InlineData("q-learning", 1e-9)]
    [InlineData("q-learning", 1e9)]
    [InlineData("nash-q", 1e-3)]
    [InlineData("nash-q", 1e9)]
    public void A_plan_that_chance_would_never_find_is_learned_at_any_scale_of_money(string name, double scale)
    {
        // Giving up pays 1. Twenty right choices of three cost 1 each and then pay 22, and chance makes them 3^-20.
        var game = new TableGame(1, new DiscreteSpace(3), Length, (state, a) =>
            a[0] != state % 3 ? (null, [scale]) : state < Length - 1 ? (state + 1, [-scale]) : (null, [21 * scale]))
        {
            StepsPerEpisode = Length,
        };

        using var team = game.Train(Named(name, surveys: 1), 20_000, discount: 1);

        Assert.All(Enumerable.Range(0, Length), state => Assert.Equal([state % 3], game.Frozen(team, state)));
    }

    [Theory]
    [InlineData("wolf-phc", 1, 6, 3)]
    [InlineData("wolf-phc", 3, 4, 4)]
    [InlineData("q-learning", 3, 4, 4)]
    public void Surveys_in_turn_are_iterated_best_response(string name, int surveys, double first, double second)
    {
        // Cournot: the best reply to q is (12 - q) / 2. From 0, replies run 6, 3, 4, 4.
        var game = new TableGame(
            2, new DiscreteSpace(9), 1, (_, q) => (null, [.. q.Select(own => own * (11.99 - q.Sum()))]));

        Assert.Equal([first, second], game.Frozen(game.Train(Named(name, surveys), 1200, discount: 1)));
    }

    [Theory]
    [MemberData(nameof(Surveyors))]
    public void A_survey_averages_noisy_rewards(string name)
    {
        // Action 1 pays 0.5 more, under noise that is twenty times as wide.
        var rng = new Rng(1);
        var game = new TableGame(1, new DiscreteSpace(2), 1, (_, a) => (null, [(a[0] / 2) + (10 * rng.NextDouble())]));

        Assert.All([1, 2, 3, 4, 5], seed =>
            Assert.Equal([1], game.Frozen(game.Train(Named(name, surveys: 1), 5000, discount: 1, seed))));
    }

    [Theory]
    [InlineData("wolf-phc")]
    [InlineData("q-learning")]
    [InlineData("nash-q")]
    public void A_reloaded_team_goes_on_exactly_as_an_unbroken_one(string name)
    {
        var game = new TableGame(2, new DiscreteSpace(3), 5, (state, a) =>
            (state < 4 ? state + 1 : null, [a[0] * (3 - a[0] - a[1]), a[1] * (state - a[0] - a[1])]));
        var algorithm = Named(name, surveys: 2);
        using var unbroken = game.Train(algorithm, 2000, discount: 1);
        foreach (var stop in new[] { 50, 400, 500, 1200 })
        {
            using var first = game.NewTeam(algorithm, 2000, discount: 1);
            game.Play(first, stop);
            using var second = game.NewTeam(algorithm, 2000, discount: 1);
            second.Load(new BinaryReader(new MemoryStream(TabularLearnerTests.Saved(first))));
            game.Play(second, 2000 - stop);

            Assert.Equal(TabularLearnerTests.Saved(unbroken), TabularLearnerTests.Saved(second));
        }
    }

    [Fact]
    public void Keys_that_surveys_would_override_are_refused()
    {
        var game = new TableGame(1, new DiscreteSpace(2), 1, (_, a) => (null, a));
        var settings = new QLearningAlgorithm { Surveys = 1, InitialValue = 5 };

        Assert.Contains("set surveys to 0", Assert.Throws<InputException>(() => game.NewTeam(settings, 10)).Message);
    }

    private static Algorithm Named(string name, int surveys) => name switch
    {
        "wolf-phc" => new WolfPhcAlgorithm { Surveys = surveys },
        "q-learning" => new QLearningAlgorithm { Surveys = surveys },
        _ => new NashQAlgorithm { Transitions = Transitions.Own },
    };
}
