namespace BidLab.Tests.Neural;

public sealed class NeuralLearningTests
{
    [Theory]
    [InlineData("maddpg", 1e-3, 8000, 1)]
    [InlineData("matd3", 1e6, 8000, 1)]
    public void Cournot_rivals_find_the_equilibrium_whatever_the_unit_of_money(
        string algorithm, double money, int steps, double tolerance)
    {
        using var trainee = new Trainee(algorithm, RepeatedGame.Cournot([10, 25], money), steps).Train();

        var actions = trainee.Actions();

        // (100 + 35) / 3 less each cost.
        Assert.Equal(35, actions[0][0], tolerance);
        Assert.Equal(20, actions[1][0], tolerance);
    }
}
