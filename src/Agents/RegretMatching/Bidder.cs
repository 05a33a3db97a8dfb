using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Agents.RegretMatching;

/// <summary>Writes the values of the actions at some positions on a line.</summary>
internal delegate void ValuesAlong(ActionLine line, ReadOnlySpan<double> positions, Span<double> values);

/// <summary>
/// One player in one situation. With one number to choose it is a <see cref="CellPolicy"/>. With several it chooses, by
/// regret too, between moving them all together and a <see cref="SeparatePolicy"/>.
/// </summary>
internal sealed class Bidder
{
    private readonly ActionLine _diagonal;
    private readonly CellPolicy _together;
    private readonly SeparatePolicy? _separate;

    // Plays 0 for all numbers together, and 1 for each on its own.
    private readonly CellPolicy _way;
    private Strategy? _frozen;

    public Bidder(Space space, int cells, Workload work)
    {
        // A slow market is slower still at an exact tie, which atoms would make common.
        CellPolicy New() => space is DiscreteSpace choices
            ? CellPolicy.OfAtoms(choices.Count)
            : CellPolicy.OfCells(cells, hasAtoms: work.HasCheapPoints);

        (_diagonal, _together, _way) = (ActionLine.Across(space), New(), CellPolicy.OfAtoms(2));
        _separate = FreeDimensions(space) is { Length: > 1 } free ? new SeparatePolicy(space, free, New) : null;
    }

    /// <summary>A bidder that goes on from another, and keeps a share of its average policy.</summary>
    public Bidder(Bidder other, double keptShare)
    {
        (_diagonal, _together) = (other._diagonal, new CellPolicy(other._together, keptShare));
        _way = new CellPolicy(other._way, keptShare);
        _separate = other._separate is null ? null : new SeparatePolicy(other._separate, keptShare);
    }

    /// <summary>The average of the policies played so far, which is what comes near an equilibrium.</summary>
    public Strategy Frozen => _frozen ??= new Strategy(Choices());

    private IEnumerable<CellPolicy> Policies =>
        _separate is null ? [_together] : [_together, _way, .. _separate.Policies];

    /// <summary>What a round counts in the average, by how far training has come. This forgets the opening.</summary>
    public static double WeightAt(double progress) => progress * progress;

    /// <summary>How many cells suit a game.</summary>
    public static int CellsFor(Workload work) => work.HasCheapPoints ? 256 : 24;

    /// <summary>The work of one round of all players.</summary>
    public static double RoundCost(IEnumerable<Player> players, Workload work, int cells)
    {
        static int Curves(Player player) => FreeDimensions(player.Actions).Length is > 1 and var free ? free + 1 : 1;
        return work.Payoff + (players.Sum(Curves) * (work.Curve(cells + 2) + 0.3 + (0.009 * cells)));
    }

    /// <summary>Starts near an action, as if it had regrets of some size there.</summary>
    public void Lean(double[] action, double regret)
    {
        var (low, high) = (_diagonal.From.Sum(), _diagonal.To.Sum());
        foreach (var policy in Policies.Where(policy => policy != _way))
        {
            policy.Lean(high > low ? (action.Sum() - low) / (high - low) : 0, regret);
        }
    }

    /// <summary>Draws an action from the present policy.</summary>
    /// <param name="action">Where to write it.</param>
    /// <param name="uniform">The draw that selects among actions whose numbers move together.</param>
    /// <param name="rng">The source of any further draws.</param>
    public void Act(Span<double> action, double uniform, Rng rng)
    {
        if (_separate?.Draw(rng) is { } separate && _way.Draw(rng.NextDouble()) == 1)
        {
            separate.CopyTo(action);
        }
        else
        {
            _diagonal.Write(_together.Draw(uniform), action);
        }
    }

    /// <summary>Learns from the round that followed <see cref="Act"/>, and returns its policy's value in it.</summary>
    /// <param name="valuesAlong">What its actions would have brought.</param>
    /// <param name="weight">What this round counts in the average.</param>
    /// <param name="rng">Chooses the point of each cell that is tried.</param>
    public double Learn(ValuesAlong valuesAlong, double weight, Rng rng)
    {
        var count = _together.Count;
        var positions = count <= 1024 ? stackalloc double[count] : new double[count];
        var values = count <= 1024 ? stackalloc double[count] : new double[count];
        _frozen = null;
        var separate = _separate?.Learn(valuesAlong, weight, positions, values, rng);

        // While its numbers hardly ever move together, one round in four is enough to see whether they should.
        if (separate is not null && _way.Draw(0.05) == 1 && rng.Next(4) > 0)
        {
            return separate.Value;
        }

        _together.WritePositions(rng.NextDouble(), positions);
        valuesAlong(_diagonal, positions, values);
        var together = _together.Update(values, weight);
        Span<double> ways = [together, separate ?? 0];
        return separate is null ? together : _way.Update(ways, weight);
    }

    public void Save(BinaryWriter writer)
    {
        foreach (var policy in Policies)
        {
            policy.Save(writer);
        }
    }

    public void Load(BinaryReader reader)
    {
        _frozen = null;
        foreach (var policy in Policies)
        {
            policy.Load(reader);
        }
    }

    private static int[] FreeDimensions(Space space) =>
        [.. Enumerable.Range(0, space.Size).Where(i => space.High[i] > space.Low[i])];

    private IEnumerable<Choice> Choices()
    {
        var together = _together.Choices(_diagonal);
        if (_separate is null)
        {
            return together;
        }

        var ways = _way.Choices(new ActionLine([0], [1])).ToList();
        double ChanceOf(int way) => ways.Where(one => one.Action[0] == way).Sum(one => one.Probability);
        return together.Select(choice => choice with { Probability = choice.Probability * ChanceOf(0) })
            .Concat(_separate.Choices(ChanceOf(1)));
    }
}
