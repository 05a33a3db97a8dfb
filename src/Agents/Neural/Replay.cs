using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Agents.Neural;

/// <summary>
/// The latest steps of a team, in a ring. An agent's part of a step is a row laid out as <see cref="Batch"/> is.
/// </summary>
internal sealed class Replay
{
    private readonly Workspace _workspace;
    private readonly ObservationScale _scale;
    private readonly int[] _seats;
    private readonly int _actionWidth;
    private readonly int _rowWidth;
    private int _capacity;
    private float[] _steps = [];
    private float[] _gathered = [];
    private int[] _picks = [];
    private long _added;

    public Replay(Workspace workspace, ObservationScale scale, int[] seats, int actionWidth, int capacity)
    {
        (_workspace, _scale, _seats, _actionWidth, _capacity) = (workspace, scale, seats, actionWidth, capacity);
        _rowWidth = (2 * scale.Width) + actionWidth + 3;
    }

    /// <summary>How many numbers it holds when full.</summary>
    public long Numbers => (long)_capacity * StepWidth;

    public int Count => (int)Math.Min(_added, _capacity);

    private int StepWidth => _seats.Length * _rowWidth;

    public void Add(StepResult before, ReadOnlySpan<float> actions, ReadOnlySpan<float> rewards, StepResult after)
    {
        Array.Resize(ref _steps, (int)Numbers);
        var step = _steps.AsSpan((int)(_added++ % _capacity) * StepWidth, StepWidth);
        var rewardAt = _scale.Width + _actionWidth;
        for (var agent = 0; agent < _seats.Length; agent++)
        {
            var row = step.Slice(agent * _rowWidth, _rowWidth);
            _scale.Apply(agent, before.Observations[_seats[agent]], row);
            actions.Slice(agent * _actionWidth, _actionWidth).CopyTo(row[_scale.Width..]);
            row[rewardAt] = rewards[agent];
            _scale.Apply(agent, after.Observations[_seats[agent]], row[(rewardAt + 1)..]);
            row[^2] = after.Terminated ? 0 : 1;
            row[^1] = after.EpisodeEnded ? 0 : 1;
        }
    }

    /// <summary>Steps drawn with replacement, the same ones for every agent.</summary>
    public Batch Sample(int size, Rng rng)
    {
        Array.Resize(ref _picks, size);
        for (var i = 0; i < size; i++)
        {
            _picks[i] = rng.Next(Count);
        }

        return Gather(_picks);
    }

    /// <summary>Every step held, oldest first.</summary>
    public Batch All() => Gather([.. Enumerable.Range(0, Count).Select(i => (int)((_added - Count + i) % _capacity))]);

    public void Save(BinaryWriter writer)
    {
        writer.Write(_capacity);
        writer.Write(_added);
        writer.WriteArray<float>(_steps.AsSpan(0, Count * StepWidth));
    }

    /// <summary>
    /// The capacity is restored too: the default differs if a policy is loaded into a case with other days.
    /// </summary>
    public void Load(BinaryReader reader)
    {
        _capacity = reader.ReadInt32();
        Array.Resize(ref _steps, (int)Numbers);
        _added = reader.ReadInt64();
        reader.ReadArray(_steps.AsSpan(0, Count * StepWidth));
    }

    private Batch Gather(int[] picks)
    {
        Array.Resize(ref _gathered, picks.Length * StepWidth);
        for (var sample = 0; sample < picks.Length; sample++)
        {
            for (var agent = 0; agent < _seats.Length; agent++)
            {
                _steps.AsSpan((picks[sample] * StepWidth) + (agent * _rowWidth), _rowWidth)
                    .CopyTo(_gathered.AsSpan(((agent * picks.Length) + sample) * _rowWidth));
            }
        }

        var rows = _workspace.Upload(_gathered, _seats.Length, picks.Length, _rowWidth);
        var parts = rows.split([_scale.Width, _actionWidth, 1, _scale.Width, 1, 1], dim: 2);
        return new Batch(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
    }
}
