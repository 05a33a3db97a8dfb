namespace BidLab.Markets.Cases;

/// <summary>A node of the network.</summary>
internal sealed record Bus(string Name)
{
    /// <summary>The bus that holds the voltage in an AC power flow: a feeder's substation.</summary>
    public bool IsReference { get; init; }

    /// <summary>The voltage held at the reference bus.</summary>
    public double VoltagePu { get; init; } = 1;

    /// <summary>Reactive power that a shunt injects at a voltage of 1 per unit.</summary>
    public double ShuntMvar { get; init; }
}
