using System.Numerics;
using BidLab.Markets.Cases;

namespace BidLab.Markets.Grid;

/// <summary>A radial network as a tree that hangs from its reference bus. A meshed network is refused.</summary>
internal sealed class RadialPowerFlowTree
{
    private readonly bool[] _reached;

    public RadialPowerFlowTree(Case system)
    {
        Root = system.Buses.Index().FirstOrDefault(bus => bus.Item.IsReference).Index;
        _reached = new bool[system.Buses.Count];
        Branches = [.. Grow(system)];
        ShuntsPu = [.. system.Buses.Select(bus => bus.ShuntMvar / Line.BaseMva)];
        foreach (var line in Branches.Select(branch => system.Lines[branch.Line]))
        {
            ShuntsPu[line.From] += line.Charging / (2 * line.Tap * line.Tap);
            ShuntsPu[line.To] += line.Charging / 2;
        }

        if (system.Loads.FirstOrDefault(load => !_reached[load.Bus]) is { } cutOff)
        {
            throw new InputException(
                cutOff.Place,
                $"no line in service joins load {cutOff.Name} to the substation at bus {system.Buses[Root].Name}. "
                + "Connect its bus, or remove it.");
        }
    }

    public int Root { get; }

    /// <summary>One for each bus but the root. A parent comes before its children.</summary>
    public Branch[] Branches { get; }

    /// <summary>The susceptance to earth at each bus, line charging included.</summary>
    public double[] ShuntsPu { get; }

    public bool Reaches(int bus) => _reached[bus];

    private IEnumerable<Branch> Grow(Case system)
    {
        var linesAt = system.Lines.Index().Where(line => line.Item.InService)
            .SelectMany(line => new[] { (Bus: line.Item.From, line.Index), (Bus: line.Item.To, line.Index) })
            .ToLookup(end => end.Bus, end => end.Index);
        var waiting = new Queue<(int Bus, int ByLine)>([(Root, -1)]);
        _reached[Root] = true;
        while (waiting.TryDequeue(out var parent))
        {
            foreach (var index in linesAt[parent.Bus].Where(index => index != parent.ByLine))
            {
                var branch = Branch.Of(system.Lines[index], index, parent.Bus);
                if (_reached[branch.Bus])
                {
                    throw new InputException(
                        system.Lines[index].Place,
                        $"the line between buses {system.Buses[parent.Bus].Name} and {system.Buses[branch.Bus].Name} "
                        + "is part of a loop, but a feeder must be radial. Take a line of the loop out of service.");
                }

                _reached[branch.Bus] = true;
                waiting.Enqueue((branch.Bus, index));
                yield return branch;
            }
        }
    }

    /// <summary>
    /// A line seen from the root: an ideal transformer, then an impedance on the side of the far bus.
    /// </summary>
    internal readonly record struct Branch(int Parent, int Bus, int Line, double Ratio, Complex Impedance)
    {
        // The tap is at the line's first bus. A phase shift changes no magnitude or flow where there is no loop.
        public static Branch Of(Line line, int index, int parent) => line.From == parent
            ? new(parent, line.To, index, 1 / line.Tap, new Complex(line.R, line.X))
            : new(parent, line.From, index, line.Tap, line.Tap * line.Tap * new Complex(line.R, line.X));
    }
}
