using BidLab.Markets.Files;

namespace BidLab.Training.Import;

/// <summary>Converts buses, lines and transformers in PyPSA's form, which ASSUME uses too.</summary>
internal sealed class GridImport
{
    // Ohms per km of the overhead lines that PyPSA's transmission networks name as types (Oeding and Oswald 2011).
    private static readonly Dictionary<string, (double R, double X)> StandardTypes = new()
    {
        ["Al/St 240/40 2-bundle 220.0"] = (0.06, 0.301),
        ["Al/St 240/40 3-bundle 300.0"] = (0.04, 0.265),
        ["Al/St 240/40 4-bundle 380.0"] = (0.03, 0.246),
        ["Al/St 560/50 4-bundle 750.0"] = (0.013, 0.276),
    };

    private static readonly string[] Labels = ["x", "y", "carrier", "sub_network", "length", "model", "num_parallel"];

    private readonly string _folder;
    private readonly Conversion _conversion;
    private readonly Inputs _inputs;
    private readonly Dictionary<string, (double R, double X)> _types = new(StandardTypes);

    public GridImport(string folder, Conversion conversion, Inputs inputs)
    {
        _folder = folder;
        _conversion = conversion;
        _inputs = inputs;
        foreach (var bus in Read("buses")?.Rows ?? [])
        {
            Buses[bus.Name] = bus;
            conversion.Buses.Add(Nodes.Map(bus.Place, ("name", bus.Name)));
        }

        foreach (var type in Read("line_types")?.Rows ?? [])
        {
            _types[type.Name] = (type["r_per_length"] ?? 0, type.Required("x_per_length"));
        }
    }

    public Dictionary<string, UnitRow> Buses { get; } = [];

    /// <summary>The name and ends of each line that has been added.</summary>
    public List<(string Name, UnitRow From, UnitRow To)> Branches { get; } = [];

    /// <summary>What is built: the optimised size of a solved network, else the given one.</summary>
    public static double? Size(UnitRow unit, string column, Conversion conversion)
    {
        if (unit.Flag($"{column}_extendable") != true)
        {
            return unit[column];
        }

        conversion.Note($"Nothing is expanded: extendable parts have their {column}_opt, or else {column}.", unit.Name);
        return unit[$"{column}_opt"] ?? unit[column];
    }

    public void AddBranches(Problems problems, Func<string, bool> isHarmless)
    {
        (string, Func<UnitRow, MapNode>)[] kinds = [("lines", Line), ("transformers", Transformer)];
        foreach (var (file, convert) in kinds)
        {
            var table = Read(file);
            _conversion.Lines.AddRange(problems.Each(table?.Rows ?? [], convert));
            table?.NoteUnread(_conversion, column => Labels.Contains(column) || isHarmless(column));
        }
    }

    public UnitRow BusOf(UnitRow unit, string column) => unit.Text(column) is not { } name
        ? throw unit.Fault($"has no {column}. Add it.")
        : Buses.GetValueOrDefault(name) ?? throw unit.Fault($"is at unknown bus {name}. Add it to buses.csv.");

    private UnitTable? Read(string name) => UnitTable.Read(Path.Combine(_folder, name + ".csv"), _inputs);

    // A line is given in ohms: x per unit = ohms * 100 MVA / kV^2.
    private MapNode Line(UnitRow line)
    {
        var (r, x) = line.Text("type") is { } type ? OfType(line, type) : (line["r"] ?? 0, line["x"] ?? 0);
        var kilovolts = BusOf(line, "bus0")["v_nom"] ?? 1;
        var perOhm = Markets.Cases.Line.BaseMva / (kilovolts * kilovolts);

        // In a DC grid, flows divide by resistance as they do elsewhere by reactance.
        x = BusOf(line, "bus0").Text("carrier") == "DC" ? r : x;
        return Branch(line, line.Name, ("x", x * perOhm), ("r", r == 0 ? null : r * perOhm));
    }

    private (double R, double X) OfType(UnitRow line, string type)
    {
        var kilometres = line.Required("length") / (line["num_parallel"] ?? 1);
        return _types.TryGetValue(type, out var perKilometre)
            ? (perKilometre.R * kilometres, perKilometre.X * kilometres)
            : throw line.Fault($"has the type '{type}'. Describe it in line_types.csv, or give x in place of a type.");
    }

    // A transformer is given per unit on its own rating.
    private MapNode Transformer(UnitRow transformer)
    {
        if (transformer.Text("type") is { } type)
        {
            throw transformer.Fault($"has the type '{type}'. Give x and s_nom in place of a type.");
        }

        var rebase = Markets.Cases.Line.BaseMva / transformer.Required("s_nom");
        return Branch(
            transformer,
            $"transformer {transformer.Name}",
            ("x", transformer.Required("x") * rebase),
            ("r", transformer["r"] * rebase),
            ("tap", transformer["tap_ratio"]),
            ("shift_degrees", transformer["phase_shift"]));
    }

    private MapNode Branch(UnitRow branch, string name, params (string, object?)[] impedance)
    {
        var (from, to) = (BusOf(branch, "bus0"), BusOf(branch, "bus1"));
        var rating = Size(branch, "s_nom", _conversion) ?? 0;
        Branches.Add((name, from, to));
        return Nodes.Map(
            branch.Place,
            [
                ("name", name),
                ("from", from.Name),
                ("to", to.Name),
                .. impedance,
                ("limit_mw", rating * (branch["s_max_pu"] ?? 1)),
                ("in_service", branch.Flag("active") == false ? false : null),
            ]);
    }
}
