using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Reading;

/// <summary>An entry of a case's <c>lines</c>.</summary>
internal sealed record LineSettings : Settings
{
    [Description("By default L1, L2, ... in file order. A line of the base case is changed by name, or by its ends.")]
    public string? Name { get; init; }

    [Description("The bus from which a positive flow leaves.")]
    public string? From { get; init; }

    [Description("The bus at which a positive flow arrives.")]
    public string? To { get; init; }

    [Description("Reactance, per unit on 100 MVA.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? X { get; init; }

    [Description("Resistance, per unit on 100 MVA, in an AC power flow.")]
    public double R { get; init; }

    [Description("Total charging susceptance, per unit on 100 MVA, in an AC power flow.")]
    public double Charging { get; init; }

    [Description("A transformer's turns ratio, which multiplies the reactance.")]
    [Range(0.001, 1000)]
    public double Tap { get; init; } = 1;

    [Description("A transformer's phase shift. A positive shift lessens the flow.")]
    [Range(-360.0, 360)]
    public double ShiftDegrees { get; init; }

    [Description("The most that may flow either way. By default there is no limit.")]
    [Range(0, Limits.Magnitude)]
    public double? LimitMw { get; init; }

    [Description("A line that is out of service carries nothing.")]
    public bool InService { get; init; } = true;

    public Line ToLine(BusIndex buses)
    {
        var who = $"line {Name} (from {From} to {To})";
        if (From is null || To is null || X is not { } reactance)
        {
            throw new InputException(
                Place,
                $"line {Name} lacks from, to or x. Give all three, or the name or ends of a line in the base case.");
        }

        if (InService && Math.Abs(reactance) < 1 / Limits.Magnitude)
        {
            throw new InputException(
                Place, $"{who} has zero reactance. Give it a small x, such as 0.0001, or merge its buses.");
        }

        if (From == To)
        {
            throw new InputException(Place, $"{who} joins a bus to itself. Correct one end.");
        }

        return new Line(buses.Find(From, Place, who), buses.Find(To, Place, who), reactance)
        {
            Place = Place,
            Name = Name!,
            R = R,
            Charging = Charging,
            Tap = Tap,
            ShiftRadians = double.DegreesToRadians(ShiftDegrees),
            LimitMw = LimitMw ?? double.PositiveInfinity,
            InService = InService,
        };
    }
}
