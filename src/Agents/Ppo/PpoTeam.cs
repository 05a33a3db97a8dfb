using BidLab.Agents.Neural;
using BidLab.Environments;
using static TorchSharp.torch;

namespace BidLab.Agents.Ppo;

/// <summary>
/// PPO. Each agent has a policy π(a | o), Gaussian on a box and categorical on a discrete space, and a value V(o). The
/// Gaussian's width follows a schedule, so the frozen policy is close to the one that was trained.
/// </summary>
internal sealed class PpoTeam : NeuralTeam
{
    private readonly PpoAlgorithm _settings;
    private readonly int _rolloutSteps;
    private readonly ActionCoding _coding;
    private readonly ActionMasks _masks;
    private readonly TrainedNetwork _policy;
    private readonly TrainedNetwork _critic;

    public PpoTeam(PpoAlgorithm settings, TeamSetup setup)
        : this(settings, setup, new ActionCoding(setup), RolloutSteps(settings, setup.TotalSteps))
    {
    }

    private PpoTeam(PpoAlgorithm settings, TeamSetup setup, ActionCoding coding, int rolloutSteps)
        : base(settings, setup, coding.Width, rolloutSteps)
    {
        using var scope = Workspace.Scope();
        (_settings, _coding, _rolloutSteps) = (settings, coding, rolloutSteps);
        _masks = coding.Masks(Workspace);
        _policy = NewNetwork(ObservationWidth, settings.HiddenUnits, coding.Width);
        coding.StartAtTrueCost(Workspace, _policy.Fixed);
        _critic = NewNetwork(ObservationWidth, settings.HiddenUnits, 1);
        Values = new ValueScale(Workspace, Agents.Count, [_critic.Fixed]);
        Acting = new ActingCopy(_policy.Fixed);
    }

    public override ValueScale Values { get; }

    public override bool Mixes => _coding.AnyDiscrete && _settings.Frozen == FrozenAs.Mixed;

    protected override ActingCopy Acting { get; }

    protected override long UpdatesDue => Steps / _rolloutSteps;

    /// <summary>
    /// The code keeps a Gaussian draw unclipped, since that is what has the density; decoding clips it.
    /// </summary>
    protected override void Choose(int agent, ReadOnlySpan<float> outputs, bool explore, Span<float> code)
    {
        outputs = outputs[.._coding.SizeOf(agent)];
        if (_coding.IsDiscrete(agent))
        {
            ActionCoding.OneHot(explore ? ActionCoding.Draw(outputs, Rng) : ActionCoding.ArgMax(outputs), code);
            return;
        }

        for (var i = 0; i < outputs.Length; i++)
        {
            code[i] = explore ? (float)(outputs[i] + (NoiseOfRollout(Updates) * Rng.NextGaussian())) : outputs[i];
        }
    }

    // A Gaussian's width is a schedule of exploration and is not learned, so only discrete choices are meant to mix.
    protected override Strategy StrategyOf(int agent, ReadOnlySpan<float> outputs) => _coding.IsDiscrete(agent)
        ? ActionCoding.Softmax(outputs[.._coding.SizeOf(agent)])
        : base.StrategyOf(agent, outputs);

    protected override void Decode(int agent, ReadOnlySpan<float> code, double[] action) =>
        _coding.Decode(agent, code, action);

    protected override void Update()
    {
        var rollout = Replay.All();
        var values = Values.ToMoney(_critic.Fixed.Forward(rollout.Observations));
        var advantages = Advantages(rollout, values);
        var targets = Values.Standardise(values.Plus(advantages));
        advantages = advantages.sub(advantages.mean([1], keepdim: true));
        advantages = advantages.div(advantages.Squared().mean([1], keepdim: true).sqrt().Plus(1e-12));
        var before = LogProbabilities(_policy.Fixed.Forward(rollout.Observations), rollout.Actions);

        var batches = Math.Max(1, _rolloutSteps / _settings.BatchSize);
        var step = (Updates - 1) * _settings.Epochs * batches;
        for (var epoch = 0; epoch < _settings.Epochs; epoch++)
        {
            foreach (var picks in Shuffled().tensor_split(batches))
            {
                using var scope = Workspace.Scope();
                Tensor Pick(Tensor all) => all.index_select(1, picks);

                var observations = Pick(rollout.Observations);
                var losses = PolicyLosses(observations, Pick(rollout.Actions), Pick(before), Pick(advantages));
                _policy.Descend(losses, Decayed(_settings.LearningRate), ++step);
                var errors = _critic.Forward(observations).sub(Pick(targets)).Squared();
                _critic.Descend(errors, Decayed(_settings.CriticLearningRate), step);
            }
        }
    }

    private static int RolloutSteps(PpoAlgorithm settings, long totalSteps) =>
        settings.RolloutSteps ?? (int)Math.Clamp(totalSteps / 200, 16, 2048);

    /// <summary>A_t = δ_t + γ λ A_t+1 within an episode, where δ_t = r_t + γ V(o_t+1) - V(o_t).</summary>
    private Tensor Advantages(Batch rollout, Tensor values)
    {
        var next = Values.ToMoney(_critic.Fixed.Forward(rollout.Next));
        var (advantages, sameEpisode) = (new float[values.NumberOfElements], new float[values.NumberOfElements]);
        var returns = rollout.Rewards.addcmul(rollout.GoesOn, next, Scalars.Of(Discount));
        Workspace.Download(returns.sub(values), advantages);
        Workspace.Download(rollout.SameEpisode, sameEpisode);
        for (var first = 0; first < advantages.Length; first += _rolloutSteps)
        {
            for (var t = first + _rolloutSteps - 2; t >= first; t--)
            {
                advantages[t] += (float)(Discount * _settings.Lambda) * sameEpisode[t] * advantages[t + 1];
            }
        }

        return Workspace.Upload(advantages, values.shape);
    }

    /// <summary>
    /// -min(ρ A, clip(ρ) A), where ρ = π(a | o) / π_old(a | o), less an entropy bonus on discrete choices.
    /// </summary>
    private Tensor PolicyLosses(Tensor observations, Tensor actions, Tensor before, Tensor advantages)
    {
        var outputs = _policy.Forward(observations);

        // The cap only keeps the exponential finite: ratios far short of it are clipped anyway.
        var ratios = LogProbabilities(outputs, actions).sub(before).clamp_max(Scalars.Of(10)).exp();
        var clipped = ratios.clamp(Scalars.Of(1 - _settings.Clip), Scalars.Of(1 + _settings.Clip));
        var losses = ActionMasks.Overshoot(outputs).sub(minimum(ratios.mul(advantages), clipped.mul(advantages)));
        if (!_coding.AnyDiscrete)
        {
            return losses;
        }

        var logs = _masks.LogSoftmax(outputs);
        var entropy = logs.exp().mul(logs).mul(_masks.Choice).sum(dim: 2, keepdim: true).neg();
        return losses.sub(entropy.mul(Scalars.Of(Decayed(_settings.EntropyBonus))));
    }

    /// <summary>log π(a | o), up to a constant that the ratio cancels.</summary>
    private Tensor LogProbabilities(Tensor outputs, Tensor actions)
    {
        var noise = NoiseOfRollout(Updates - 1);
        var terms = actions.sub(outputs).Squared().mul(_masks.Box.mul(Scalars.Of(-0.5 / (noise * noise))));
        if (_coding.AnyDiscrete)
        {
            terms = terms.Plus(_masks.LogSoftmax(outputs).mul(actions).mul(_masks.Choice));
        }

        return terms.sum(dim: 2, keepdim: true);
    }

    private double NoiseOfRollout(long rollout) =>
        Annealed(_settings.Noise, _settings.FinalNoise, atStep: rollout * _rolloutSteps);

    private Tensor Shuffled()
    {
        float[] order = [.. Enumerable.Range(0, _rolloutSteps).Select(step => (float)step)];
        Rng.Shuffle(order);
        return Workspace.Upload(order, order.Length).to_type(ScalarType.Int64);
    }
}
