using BidLab.Markets.Files;

namespace BidLab.Interop.Import;

/// <summary>A store as both tools have it, with a power and an efficiency for each way.</summary>
internal sealed record ForeignStore(UnitRow Row)
{
    public required (double Charge, double Discharge) PowerMw { get; init; }

    public required (double Charge, double Discharge) Efficiency { get; init; }

    public required (double Least, double Initial, double Most) EnergyMwh { get; init; }

    /// <summary>Whether it must end as it began, at a level that is free to choose.</summary>
    public bool IsCyclic { get; init; }

    public required double MarginalCost { get; init; }

    public required string? Bus { get; init; }

    /// <summary>Adds it as one of our stores, and returns its name, or null if it is left out.</summary>
    public string? AddTo(Conversion conversion, string? owner = null)
    {
        var powerMw = Math.Min(PowerMw.Charge, PowerMw.Discharge);
        var efficiency = Math.Sqrt(Efficiency.Charge * Efficiency.Discharge);
        if (powerMw <= 0 || efficiency == 0 || EnergyMwh.Most <= 0)
        {
            conversion.Note(
                "Storage that cannot charge, hold and discharge is left out, with any energy that it holds.", Row.Name);
            return null;
        }

        if (PowerMw.Charge != PowerMw.Discharge)
        {
            conversion.Note("Storage has the lesser of its two powers both ways, so it moves less energy.", Row.Name);
        }

        // Times k = sqrt(out / in), the balance `in * charged - discharged / out` has one efficiency both ways.
        var k = Math.Sqrt(Efficiency.Discharge / Efficiency.Charge);
        var initialMwh = Math.Min(Math.Max(EnergyMwh.Initial, EnergyMwh.Least), EnergyMwh.Most);
        var name = conversion.FreeName(Row.Name, "storage");
        if (IsCyclic)
        {
            initialMwh = (EnergyMwh.Least + EnergyMwh.Most) / 2;
            conversion.Note("Cyclic storage starts half full, and not at the best level, so it may save less.", name);
        }
        else
        {
            conversion.Note(
                "Storage must end with the charge that it starts with. It cannot sell what it holds at first, or keep "
                + "what it is paid to take, so costs may be higher.",
                name);
        }

        conversion.Storage.Add(Nodes.Map(
            Row.Place,
            ("name", name),
            ("owner", owner),
            ("bus", Bus),
            ("power_mw", powerMw),
            ("efficiency", efficiency),
            ("capacity_mwh", k * EnergyMwh.Most),
            ("min_mwh", Conversion.UnlessZero(k * EnergyMwh.Least)),
            ("initial_mwh", k * initialMwh),
            ("marginal_cost", MarginalCost)));
        return name;
    }
}
