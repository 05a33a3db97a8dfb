using BidLab.Agents.Dqn;
using BidLab.Agents.Neural;
using BidLab.Markets;

namespace BidLab.Tests.Neural;

public sealed class ObservationTilesTests : IDisposable
{
    private readonly Workspace _workspace = new(new DqnAlgorithm());
    private readonly Rng _rng = new(0);

    public void Dispose() => _workspace.Dispose();

    // Five tiles lie at -1, -0.5, 0, 0.5 and 1, and share a brightness of 3.
    [Theory]
    [InlineData(-1, new float[] { 3, 0, 0, 0, 0 })]
    [InlineData(0.125, new float[] { 0, 0, 2.25f, 0.75f, 0 })]
    [InlineData(1, new float[] { 0, 0, 0, 0, 3 })]
    [InlineData(7, new float[] { 0, 0, 0, 0, 3 })]
    [InlineData(-7, new float[] { 3, 0, 0, 0, 0 })]
    [InlineData(0.3, new float[] { 3 })]
    public void A_number_lights_the_tiles_that_it_lies_between(float observed, float[] expected)
    {
        float[] tiles = [.. expected.Select(_ => 9f)];

        new ObservationTiles(_workspace, 1, expected.Length).Write([observed], tiles);

        Assert.Equal(expected, tiles);
    }

    [Fact]
    public void Each_number_of_a_batch_is_the_centre_of_brightness_of_its_own_tiles()
    {
        using var scope = Workspace.Scope();
        var (observed, tiles) = (RandomObservations(), new float[2 * 4 * 3 * 9]);

        Workspace.Download(new ObservationTiles(_workspace, 3, 9).Of(_workspace.Upload(observed, 2, 4, 3))!, tiles);

        var centres = tiles.Chunk(9).Select(row => row.Select((light, k) => light / 3 * ((k / 4f) - 1)).Sum());
        Assert.Equal(observed, centres, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_fresh_network_heeds_its_plain_inputs_and_not_its_tiles()
    {
        using var scope = Workspace.Scope();
        var tiles = new ObservationTiles(_workspace, 3, 9);
        var network = new TrainedNetwork(_workspace, new NetworkShape(2, 3, 8, 1) { Tiles = tiles.Width }, _rng);
        var (one, another) = (RandomObservations(), RandomObservations());

        float[] Outputs(float[] plain, float[] tiled)
        {
            var lit = tiles.Of(_workspace.Upload(tiled, 2, 4, 3));
            var outputs = new float[2 * 4];
            Workspace.Download(network.Forward(_workspace.Upload(plain, 2, 4, 3), lit), outputs);
            return outputs;
        }

        Assert.Equal(Outputs(one, one), Outputs(one, another));
        Assert.All(Outputs(one, one).Zip(Outputs(another, one)), pair => Assert.NotEqual(pair.First, pair.Second));
    }

    // Two agents, four samples and three numbers.
    private float[] RandomObservations() =>
        [.. Enumerable.Range(0, 2 * 4 * 3).Select(_ => (float)((2 * _rng.NextDouble()) - 1))];
}
