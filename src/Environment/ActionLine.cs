namespace BidLab.Environments;

/// <summary>The actions on a straight line: position 0 is the first end, and position 1 the other.</summary>
/// <param name="From">The action at position 0.</param>
/// <param name="To">The action at position 1.</param>
public readonly record struct ActionLine(double[] From, double[] To)
{
    /// <summary>Whether its actions are rounded to whole numbers, as those of a discrete space are.</summary>
    public bool IsWhole { get; init; }

    /// <summary>From the least action of a space to its greatest.</summary>
    public static ActionLine Across(Space space) =>
        new([.. space.Low], [.. space.High]) { IsWhole = space is DiscreteSpace };

    /// <summary>Writes the action at a position from 0 to 1.</summary>
    public void Write(double position, Span<double> action)
    {
        for (var i = 0; i < From.Length; i++)
        {
            // Rounding must not carry an action past an end, which may be the bound of its space.
            var (from, to) = (From[i], To[i]);
            var value = position >= 1 ? to : from + (position * (to - from));
            value = from <= to ? Math.Min(value, to) : Math.Max(value, to);
            action[i] = IsWhole ? Math.Round(value) : value;
        }
    }

    /// <summary>The line through an action on which one dimension runs through its range.</summary>
    internal static ActionLine Through(double[] action, Space space, int dimension)
    {
        var line = new ActionLine([.. action], [.. action]) { IsWhole = space is DiscreteSpace };
        (line.From[dimension], line.To[dimension]) = (space.Low[dimension], space.High[dimension]);
        return line;
    }

    internal double[] At(double position)
    {
        var action = new double[From.Length];
        Write(position, action);
        return action;
    }
}
