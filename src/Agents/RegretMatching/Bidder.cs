using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Agents.RegretMatching;

/// <summary>Writes the values of the actions at some positions on a line.</summary>
internal delegate void ValuesAlong(ActionLine line, ReadOnlySpan<double> positions, Span<double> values);

/// <summary>
/// One player in one situation. With one number to choose it is a <see cref="CellPolicy"/>. With several it chooses, by
/// regret too, between moving them all together and drawing each from a policy of its own.
/// </summary>
internal sealed class Bidder
{
    private const int JointChoices = 256;

    private readonly Space _space;
    private readonly ActionLine _diagonal;
    private readonly int[] _free;

    // All numbers together; then, if there are several, each alone, and last the choice between those two ways.
    private readonly CellPolicy[] _policies;
    private readonly double[] _apart;
    private Strategy? _frozen;

    public Bidder(Space space, int cells, Workload work)
    {
        (_space, _diagonal, _apart) = (space, ActionLine.Across(space), [.. space.Low]);
        _free = FreeDimensions(space) is { Length: > 1 } several ? several : [];

        // A slow market is slower still at an exact tie, which atoms would make common.
        CellPolicy New() => space is DiscreteSpace choices
            ? CellPolicy.OfAtoms(choices.Count)
            : CellPolicy.OfCells(cells, hasAtoms: work.HasCheapPoints);
        _policies = _free.Length == 0 ? [New()] : [New(), .. _free.Select(_ => New()), CellPolicy.OfAtoms(2)];
    }

    /// <summary>A bidder that goes on from another, and keeps a share of its average policy.</summary>
    public Bidder(Bidder other, double keptShare)
    {
        (_space, _diagonal, _free) = (other._space, other._diagonal, other._free);
        _policies = Array.ConvertAll(other._policies, policy => new CellPolicy(policy, keptShare));
        _apart = [.. other._apart];
    }

    /// <summary>The average of the policies played so far, which is what comes near an equilibrium.</summary>
    public Strategy Frozen => _frozen ??= new Strategy(_free.Length == 0 ? _policies[0].Choices(_diagonal) : Joint());

    /// <summary>What a round counts in the average, by how far training has come. This forgets the opening.</summary>
    public static double WeightAt(double progress) => progress * progress;

    /// <summary>How many profit curves a player asks for in each round.</summary>
    public static int Lines(Player player) => FreeDimensions(player.Actions).Length is > 1 and var free ? free + 1 : 1;

    /// <summary>How many cells suit a game.</summary>
    public static int CellsFor(Workload work) => work.HasCheapPoints ? 256 : 24;

    /// <summary>The work of one round of all players.</summary>
    public static double RoundCost(IEnumerable<Player> players, Workload work, int cells) =>
        work.Payoff + players.Sum(player => Lines(player) * (work.Curve(cells + 2) + 0.3 + (0.009 * cells)));

    /// <summary>Starts near an action, as if it had regrets of some size there.</summary>
    public void Lean(double[] action, double regret)
    {
        double PositionOf(int i) => (action[i] - _space.Low[i]) / Math.Max(1e-300, _space.High[i] - _space.Low[i]);
        _policies[0].Lean(FreeDimensions(_space).Select(PositionOf).DefaultIfEmpty().Average(), regret);
        foreach (var (k, dimension) in _free.Index())
        {
            _policies[k + 1].Lean(PositionOf(dimension), regret);
        }
    }

    /// <summary>Draws an action from the present policy.</summary>
    /// <param name="action">Where to write it.</param>
    /// <param name="uniform">The draw that selects among actions whose numbers move together.</param>
    /// <param name="rng">The source of any further draws.</param>
    public void Act(Span<double> action, double uniform, Rng rng)
    {
        for (var k = 0; k < _free.Length; k++)
        {
            var (low, high) = (_space.Low[_free[k]], _space.High[_free[k]]);
            _apart[_free[k]] = Math.Min(high, double.Lerp(low, high, _policies[k + 1].Draw(rng.NextDouble())));
        }

        if (_free.Length > 0 && _policies[^1].Draw(rng.NextDouble()) == 1)
        {
            _apart.CopyTo(action);
        }
        else
        {
            _diagonal.Write(_policies[0].Draw(uniform), action);
        }
    }

    /// <summary>Learns from the round that followed <see cref="Act"/>, and returns its policy's value in it.</summary>
    /// <param name="valuesAlong">What its actions would have brought.</param>
    /// <param name="weight">What this round counts in the average.</param>
    /// <param name="rng">Chooses the point of each cell that is tried.</param>
    public double Learn(ValuesAlong valuesAlong, double weight, Rng rng)
    {
        var count = _policies[0].Count;
        var scratch = count <= 1024 ? stackalloc double[2 * count] : new double[2 * count];
        Span<double> ways = [0, 0];
        _frozen = null;

        // While its numbers hardly ever move together, one round in four is enough to see whether they should.
        var first = _free.Length > 0 && _policies[^1].Draw(0.05) == 1 && rng.Next(4) > 0 ? 1 : 0;
        for (var k = first; k <= _free.Length; k++)
        {
            var policy = _policies[k];
            var line = k == 0 ? _diagonal : ActionLine.Through(_apart, _space, _free[k - 1]);
            policy.WritePositions(rng.NextDouble(), scratch[..count]);
            valuesAlong(line, scratch[..count], scratch[count..]);
            ways[Math.Min(k, 1)] += policy.Update(scratch[count..], weight) / (k == 0 ? 1 : _free.Length);
        }

        return _free.Length == 0 || first == 1 ? ways[first] : _policies[^1].Update(ways, weight);
    }

    public void Save(BinaryWriter writer) => Array.ForEach(_policies, policy => policy.Save(writer));

    public void Load(BinaryReader reader)
    {
        _frozen = null;
        Array.ForEach(_policies, policy => policy.Load(reader));
    }

    private static int[] FreeDimensions(Space space) =>
        [.. Enumerable.Range(0, space.Size).Where(i => space.High[i] > space.Low[i])];

    // Independent numbers have too many combinations to list. A Latin hypercube of short stretches stands for them: it
    // keeps each number's own distribution.
    private IEnumerable<Choice> Joint()
    {
        var ways = _policies[^1].Choices(new ActionLine([0], [1])).ToList();
        double ChanceOf(int way) => ways.Where(one => one.Action[0] == way).Sum(one => one.Probability);
        var together = _policies[0].Choices(_diagonal)
            .Select(choice => choice with { Probability = choice.Probability * ChanceOf(0) });

        var rng = new Rng(0);
        var apart = Enumerable.Range(0, JointChoices)
            .Select(_ => new Choice([.. _space.Low], ChanceOf(1) / JointChoices) { UpTo = [.. _space.Low] })
            .ToArray();
        foreach (var (k, i) in _free.Index())
        {
            var own = new Strategy(_policies[k + 1].Choices(new ActionLine([_space.Low[i]], [_space.High[i]])));
            rng.Shuffle(apart);
            foreach (var (slice, choice) in apart.Index())
            {
                own.Draw((slice + 0.25) / JointChoices, choice.Action.AsSpan(i, 1));
                own.Draw((slice + 0.75) / JointChoices, choice.UpTo.AsSpan(i, 1));
            }
        }

        return together.Concat(apart.OrderBy(choice => choice.Action[_free[0]]));
    }
}
