using BidLab.Agents;
using BidLab.Agents.Baselines;
using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Tests.Tabular;

public class ActionGridTests
{
    [Theory]
    [InlineData(0.7, 0.28, 0.02, 1)]
    [InlineData(0.7, 0.1, 0.2, 3)]
    public void A_mix_is_made_pure_only_if_nearly_all_of_it_is_close(double main, double next, double far, int played)
    {
        var grid = ActionGrid.For(new Player("P", new BoxSpace(1, 0, 1), new BoxSpace(1, 0, 1)), 21, default);
        var chances = new double[21];
        (chances[4], chances[5], chances[20]) = (main, next, far);

        Assert.Equal(played, grid.MixUnlessNarrow(chances).Choices.Count);
    }

    [Fact]
    public void Levels_come_from_the_setting_then_the_player_then_the_default()
    {
        var player = PlayerOf(new BoxSpace(1, 0, 3));

        Assert.Equal(5, ActionGrid.For(player with { ActionLevels = 15 }, 5, default).Count);
        Assert.Equal(15, ActionGrid.For(player with { ActionLevels = 15 }, null, default).Count);
        Assert.Equal(61, ActionGrid.For(player, null, default).Count);
        Assert.Equal(4, ActionGrid.For(PlayerOf(new DiscreteSpace(4)), 9, default).Count);
    }

    [Fact]
    public void Every_point_is_in_the_space_and_maps_back_to_its_number()
    {
        var space = new BoxSpace([0.1, 7, -1], [0.7, 7, 1]);
        var grid = ActionGrid.For(PlayerOf(space), 7, default);
        var action = new double[3];

        Assert.Equal(49, grid.Count);
        for (var index = 0; index < grid.Count; index++)
        {
            grid.Write(index, action);
            Assert.True(space.Contains(action));
            Assert.Equal(index, grid.IndexOf(action));
        }

        Assert.Equal([0.7, 7, 1], action.Select(value => Math.Round(value, 12)));
    }

    [Fact]
    public void Too_many_actions_are_refused_by_name()
    {
        var error =
            Assert.Throws<InputException>(() => ActionGrid.For(PlayerOf(new BoxSpace(40, 0, 1)), null, default));

        Assert.Contains("'G1'", error.Message);
    }

    [Fact]
    public void Baselines_offer_their_markup_or_say_why_they_cannot()
    {
        Player[] players = [PlayerOf(new BoxSpace(1, 0, 60)) with { ActionAtMarkup = markup => [20 * markup] }];
        var setup = new TeamSetup(players, [0], 0, 0, 0);
        double[][] actions = [[0]];

        new Truthful().CreateTeam(setup).Act(new StepResult(players), actions, explore: true);
        Assert.Equal(20, actions[0][0]);
        new FixedMarkup { Markup = 1.5 }.CreateTeam(setup).Act(new StepResult(players), actions, explore: false);
        Assert.Equal(30, actions[0][0]);
        Assert.Throws<InputException>(() => new FixedMarkup { Markup = 4 }.CreateTeam(setup));
        Assert.Throws<InputException>(
            () => new Truthful().CreateTeam(setup with { Players = [PlayerOf(new DiscreteSpace(2))] }));
    }

    private static Player PlayerOf(Space actions) => new("G1", new BoxSpace(1, 0, 1), actions);
}
