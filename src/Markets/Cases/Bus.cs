namespace BidLab.Markets.Cases;

/// <summary>A node of the network.</summary>
public sealed record Bus
{
    internal Bus(string name)
    {
        Name = name;
    }

    /// <summary>Unique among the buses.</summary>
    public string Name { get; }

    /// <summary>The bus that holds the voltage in an AC power flow: a feeder's substation.</summary>
    internal bool IsReference { get; init; }

    /// <summary>The voltage held at the reference bus.</summary>
    internal double VoltagePu { get; init; } = 1;

    /// <summary>Reactive power that a shunt injects at a voltage of 1 per unit.</summary>
    internal double ShuntMvar { get; init; }
}
