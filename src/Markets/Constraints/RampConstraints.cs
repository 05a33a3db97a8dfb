using BidLab.Markets.Cases;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Constraints;

/// <summary>One unit's ramp limits: -down * hours &lt;= output(t) - output(t - 1) &lt;= up * hours.</summary>
internal sealed class RampConstraints
{
    private readonly Model _model;
    private readonly double _upMw;
    private readonly double _downMw;

    /// <summary>
    /// Limits each of a run of outputs against the one before, and the first against the unit's initial output.
    /// </summary>
    public RampConstraints(Model model, Generator unit, double periodHours, IReadOnlyList<Variable> outputs)
    {
        _model = model;
        _upMw = unit.RampUpMwPerHour * periodHours;
        _downMw = unit.RampDownMwPerHour * periodHours;
        Rows =
        [
            model.AddEquality([outputs[0]], 0),
            .. outputs.Zip(outputs.Skip(1), (before, now) => model.AddRange(-_downMw, [now, -before], _upMw)),
        ];
        StartFrom(unit.InitialMw);
    }

    /// <summary>
    /// The limit on the move into each period. Its dual is negative when rising binds, positive when falling does.
    /// </summary>
    public IReadOnlyList<Constraint> Rows { get; }

    /// <summary>Sets the output before the first period; null leaves the first period free.</summary>
    public void StartFrom(double? initialMw) => _model.SetBounds(
        Rows[0], initialMw - _downMw ?? double.NegativeInfinity, initialMw + _upMw ?? double.PositiveInfinity);
}
