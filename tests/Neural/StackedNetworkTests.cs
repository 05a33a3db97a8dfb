using BidLab.Agents.Maddpg;
using BidLab.Agents.Neural;
using BidLab.Markets;
using static TorchSharp.torch;

namespace BidLab.Tests.Neural;

public sealed class StackedNetworkTests : IDisposable
{
    private readonly Workspace _workspace = new(new MaddpgAlgorithm());
    private readonly Rng _rng = new(7);

    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(3, 5, 13, 2)]
    [InlineData(2, 9, 32, 61)]
    public void The_acting_copy_gives_what_Torch_does(int agents, int inputs, int hidden, int outputs)
    {
        using var scope = Workspace.Scope();
        var shape = new NetworkShape(agents, inputs, hidden, outputs);
        var network = new StackedNetwork(_workspace, shape, Draw(shape.Parameters));
        var observations = Draw(agents, 1, inputs);

        var copy = new ActingCopy(network);

        for (var agent = 0; agent < agents; agent++)
        {
            AssertClose(network.Forward(observations)[agent], copy.Forward(agent, Read(observations[agent])).ToArray());
        }
    }

    [Fact]
    public void Steps_on_the_flat_buffer_are_those_of_TorchSharps_Adam_on_one_agent_alone()
    {
        using var scope = Workspace.Scope();
        var network = new TrainedNetwork(_workspace, new NetworkShape(3, 4, 8, 2), _rng);
        var layers = network.Fixed.Layers.Select(layer => (
            Weights: nn.Parameter(layer.Weights[1].clone()), Biases: nn.Parameter(layer.Biases[1].clone()))).ToArray();
        var adam = optim.Adam(layers.SelectMany(layer => new[] { layer.Weights, layer.Biases }), 0.01, 0.9, 0.99);
        var (inputs, targets) = (Draw(3, 16, 4), Draw(3, 16, 2));
        Tensor Alone() => layers.Index().Aggregate(inputs[1], (signal, layer) =>
            (layer.Index == 0 ? signal : nn.functional.hardswish(signal)).mm(layer.Item.Weights) + layer.Item.Biases);

        for (var step = 1; step <= 10; step++)
        {
            network.Descend(network.Forward(inputs).sub(targets).square(), 0.01, step);
            adam.zero_grad();
            (Alone().sub(targets[1]).square().sum() / 16).backward();
            adam.step();
        }

        AssertClose(Alone(), Read(network.Fixed.Forward(inputs)[1]));
    }

    [Fact]
    public void Values_in_money_stay_put_while_their_scale_widens()
    {
        using var scope = Workspace.Scope();
        var shape = new NetworkShape(2, 3, 8, 1);
        var network = new StackedNetwork(_workspace, shape, Draw(shape.Parameters));
        var scale = new ValueScale(_workspace, 2, [network]);
        var inputs = Draw(2, 16, 3);
        scale.Standardise(Draw(2, 16, 1));
        var before = scale.ToMoney(network.Forward(inputs));
        var targets = Draw(2, 16, 1).mul(30).add(100);

        var standard = scale.Standardise(targets);

        Assert.InRange(scale.Means[0], 30, 70);
        AssertClose(before, Read(scale.ToMoney(network.Forward(inputs))));
        AssertClose(targets, Read(scale.ToMoney(standard)));
    }

    [Theory]
    [InlineData("Full")]
    [InlineData("Summary")]
    public void A_critic_sees_its_rivals_actions_but_passes_them_no_gradient(string critic)
    {
        using var scope = Workspace.Scope();
        var view = new CriticView(_workspace, Enum.Parse<CriticScope>(critic), 3, observationWidth: 2, actionWidth: 1);
        var (observations, actions) = (Draw(3, 1, 2), Draw(3, 1, 1).requires_grad_());

        var inputs = view.Inputs(observations, actions)[0];
        inputs.sum().backward();

        Assert.Equal([1, 0, 0], Read(actions.grad));
        var withOtherRivals = cat([actions.narrow(0, 0, 1), Draw(2, 1, 1)]);
        Assert.NotEqual(Read(inputs), Read(view.Inputs(observations, withOtherRivals)[0]));
    }

    public void Dispose() => _workspace.Dispose();

    private static float[] Read(Tensor tensor)
    {
        var values = new float[tensor.NumberOfElements];
        Workspace.Download(tensor, values);
        return values;
    }

    private static void AssertClose(Tensor expected, float[] actual) =>
        Assert.Equal(Read(expected), actual, (a, b) => Math.Abs(a - b) <= 1e-3 * (1 + Math.Abs(a)));

    private Tensor Draw(params long[] shape)
    {
        var count = (int)shape.Aggregate((a, b) => a * b);
        return _workspace.Upload([.. Enumerable.Range(0, count).Select(_ => (float)_rng.NextGaussian())], shape);
    }
}
