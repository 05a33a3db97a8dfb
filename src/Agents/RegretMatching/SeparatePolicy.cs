using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Agents.RegretMatching;

/// <summary>
/// Chooses several numbers one by one, each by a <see cref="CellPolicy"/>. The first leads: the others have a policy
/// for each third of its range, so that a high energy offer can go with another reserve offer than a low one does.
/// </summary>
internal sealed class SeparatePolicy
{
    private const int Bands = 3;
    private const int ListedChoices = 384;

    private readonly Space _space;
    private readonly int[] _free;

    // The leader's, and then the followers' of each band.
    private readonly CellPolicy[] _policies;

    // By band, the action last drawn for it.
    private readonly double[][] _drawn;
    private int _band;

    public SeparatePolicy(Space space, int[] free, Func<CellPolicy> create)
    {
        (_space, _free) = (space, free);
        _policies = [.. Enumerable.Range(0, 1 + (Bands * (free.Length - 1))).Select(_ => create())];
        _drawn = [.. Enumerable.Range(0, Bands).Select(_ => space.Low.ToArray())];
    }

    public SeparatePolicy(SeparatePolicy other, double keptShare)
    {
        (_space, _free, _drawn) = (other._space, other._free, Array.ConvertAll(other._drawn, one => one.ToArray()));
        _policies = Array.ConvertAll(other._policies, policy => new CellPolicy(policy, keptShare));
    }

    public IReadOnlyList<CellPolicy> Policies => _policies;

    /// <summary>Draws an action, which stands until the next call.</summary>
    public double[] Draw(Rng rng)
    {
        var lead = _policies[0].Draw(rng.NextDouble());
        _band = BandOf(lead);
        for (var band = 0; band < Bands; band++)
        {
            _drawn[band][_free[0]] = At(0, band == _band ? lead : (band + rng.NextDouble()) / Bands);
            for (var k = 1; k < _free.Length; k++)
            {
                _drawn[band][_free[k]] = At(k, Follower(band, k).Draw(rng.NextDouble()));
            }
        }

        return _drawn[_band];
    }

    /// <summary>Learns from the round that followed <see cref="Draw"/>, and returns its value in it.</summary>
    public double Learn(ValuesAlong valuesAlong, double weight, Span<double> positions, Span<double> values, Rng rng)
    {
        _policies[0].WritePositions(rng.NextDouble(), positions);
        for (int band = 0, first = 0, end = 0; band < Bands; band++, first = end)
        {
            while (end < positions.Length && BandOf(positions[end]) == band)
            {
                end++;
            }

            valuesAlong(ActionLine.Through(_drawn[band], _space, _free[0]), positions[first..end], values[first..end]);
        }

        var value = _policies[0].Update(values, weight);

        // A band that is not played must learn now and then too, or it could never become worth playing.
        var taught = rng.Next(4) > 0 ? _band : rng.Next(Bands);
        for (var k = 1; k < _free.Length; k++)
        {
            Follower(taught, k).WritePositions(rng.NextDouble(), positions);
            valuesAlong(ActionLine.Through(_drawn[taught], _space, _free[k]), positions, values);
            Follower(taught, k).Update(values, taught == _band ? weight : weight / 100);
        }

        return value;
    }

    /// <summary>
    /// The average policy. It has too many combinations to list, so a Latin hypercube of short stretches stands for
    /// them, which keeps each number's own distribution in each band.
    /// </summary>
    public IEnumerable<Choice> Choices(double chance)
    {
        var rng = new Rng(0);
        var choices = Enumerable.Range(0, ListedChoices)
            .Select(_ => new Choice([.. _space.Low], chance / ListedChoices) { UpTo = [.. _space.Low] })
            .ToArray();
        Spread(_policies[0], _free[0], choices);
        var (low, high) = (_space.Low[_free[0]], _space.High[_free[0]]);
        foreach (var band in choices.GroupBy(choice => BandOf((choice.Action[_free[0]] - low) / (high - low))))
        {
            var members = band.ToArray();
            for (var k = 1; k < _free.Length; k++)
            {
                rng.Shuffle(members);
                Spread(Follower(band.Key, k), _free[k], members);
            }
        }

        return choices;
    }

    private static int BandOf(double position) => Math.Min(Bands - 1, (int)(Bands * position));

    private CellPolicy Follower(int band, int k) => _policies[(band * (_free.Length - 1)) + k];

    private double At(int k, double position) =>
        Math.Min(_space.High[_free[k]], double.Lerp(_space.Low[_free[k]], _space.High[_free[k]], position));

    // Gives each choice the middle half of an equal slice of one number's distribution.
    private void Spread(CellPolicy policy, int dimension, Choice[] choices)
    {
        var own = new Strategy(policy.Choices(new ActionLine([_space.Low[dimension]], [_space.High[dimension]])));
        foreach (var (slice, choice) in choices.Index())
        {
            own.Draw((slice + 0.25) / choices.Length, choice.Action.AsSpan(dimension, 1));
            own.Draw((slice + 0.75) / choices.Length, choice.UpTo.AsSpan(dimension, 1));
        }
    }
}
