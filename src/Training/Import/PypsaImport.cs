using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Training.Import;

/// <summary>Converts a network that PyPSA has exported as a folder of CSV files.</summary>
internal sealed class PypsaImport
{
    private static readonly string[] TablesRead =
        ["buses", "lines", "transformers", "line_types", "generators", "loads", "storage_units", "carriers", "network"];

    // Series that a solved network holds as results, and columns that only label, or matter only to investment.
    private static readonly string[] Results =
    [
        "p", "q", "p0", "p1", "q0", "q1", "v_ang", "v_mag_pu", "marginal_price", "state_of_charge", "spill", "status",
        "p_dispatch", "p_store", "start_up", "shut_down",
    ];

    private static readonly string[] Harmless =
    [
        "control", "carrier", "capital_cost", "build_year", "lifetime", "efficiency", "weight", "p_nom_min",
        "p_nom_max", "p_nom_opt", "s_nom_min", "s_nom_max", "s_nom_opt", "x_pu", "r_pu", "x_pu_eff", "r_pu_eff",
    ];

    private readonly string _folder;
    private readonly Inputs _inputs;
    private readonly Conversion _conversion;
    private readonly PypsaSeries _series;
    private readonly GridImport _grid;
    private double _highestCost;

    private PypsaImport(string folder, Inputs inputs)
    {
        _folder = folder;
        _inputs = inputs;
        _conversion = new Conversion($"PyPSA network {ImportFolder.NameOf(folder)}");
        _series = new PypsaSeries(folder, _conversion, inputs);
        _grid = new GridImport(folder, _conversion, inputs);
    }

    public static Conversion Convert(string folder, Inputs inputs) => File.Exists(Path.Combine(folder, "buses.csv"))
        ? new PypsaImport(folder, inputs).Convert()
        : throw new InputException(
            new Place(folder), "there is no buses.csv here. Name a folder written by export_to_csv_folder.");

    private Conversion Convert()
    {
        var problems = new Problems();
        _grid.AddBranches(problems, Harmless.Contains);
        (string Table, Action<UnitRow> Add)[] kinds =
            [("generators", AddGenerator), ("storage_units", AddStorage), ("loads", AddLoad)];
        foreach (var (name, add) in kinds)
        {
            var table = problems.Try(() => UnitTable.Read(Path.Combine(_folder, name + ".csv"), _inputs));
            problems.Each(table?.Rows ?? [], unit => AddIfActive(unit, add));
            table?.NoteUnread(_conversion, Harmless.Contains);
        }

        problems.ThrowIfAny();
        NoteTablesLeftOut();
        _conversion.Experiment.Add(("case", Conversion.CaseFile));
        _conversion.AddTruthfulBidders(highestPrice: Math.Max(1, Math.Ceiling(3 * _highestCost)));
        return _conversion;
    }

    private UnitRow AddIfActive(UnitRow unit, Action<UnitRow> add)
    {
        if (unit.Flag("active") == false)
        {
            _conversion.Note("Inactive units are left out.", unit.Name);
        }
        else
        {
            add(unit);
        }

        return unit;
    }

    // PyPSA's cost is c q + d q^2, so the slope of the marginal cost is 2 d.
    private void AddGenerator(UnitRow unit)
    {
        var size = GridImport.Size(unit, "p_nom", _conversion) ?? 0;
        var shares = _series.Of(unit, "p_max_pu", 1);
        var peak = shares is [var only] ? only : Math.Max(1, shares.Max());
        var availability = shares.Length == 1 ? null : shares.Select(share => Math.Max(0, share) / peak).ToArray();
        var least = size * LeastShare(unit);
        var isCommitted = unit.Flag("committable") == true;
        var cost = _series.Mean(unit, "marginal_cost", 0);
        var slope = 2 * _series.Mean(unit, "marginal_cost_quadratic", 0);
        _highestCost = Math.Max(_highestCost, cost + (slope * size));
        _conversion.Generators.Add(Nodes.Map(
            unit.Place,
            ("name", unit.Name),
            ("technology", unit.Text("carrier")),
            ("bus", _grid.BusOf(unit, "bus").Name),
            ("min_mw", isCommitted || least == 0 ? null : least),
            ("max_mw", size * peak),
            ("marginal_cost", cost),
            ("marginal_cost_slope", slope == 0 ? null : slope),
            ("availability", _conversion.SeriesKey(unit.Name, "availability", availability)),
            ("ramp_up_mw_per_hour", _conversion.RampPerHour(unit["ramp_limit_up"] * size, size * peak)),
            ("ramp_down_mw_per_hour", _conversion.RampPerHour(unit["ramp_limit_down"] * size, size * peak))));
        if (isCommitted)
        {
            AddCommitment(unit, least);
        }
    }

    private double LeastShare(UnitRow unit)
    {
        var shares = _series.Of(unit, "p_min_pu", 0);
        if (shares.Min() < shares.Max())
        {
            _conversion.Note("A p_min_pu that varies is taken at its least.", unit.Name);
        }

        return shares.Min();
    }

    // Times are in snapshots, and a unit is on before the first unless it is said not to be.
    private void AddCommitment(UnitRow unit, double leastMw)
    {
        var hours = _conversion.Period.TotalHours;
        var (timeOn, timeOff) = (unit["up_time_before"] ?? 1, unit["down_time_before"]);
        _conversion.AddCommitment(
            unit,
            ("min_mw", leastMw),
            ("no_load_cost", unit["stand_by_cost"]),
            ("startup_cost", unit["start_up_cost"]),
            ("shutdown_cost", unit["shut_down_cost"]),
            ("min_up_hours", unit["min_up_time"] * hours),
            ("min_down_hours", unit["min_down_time"] * hours),
            ("initial_mw", timeOn > 0 ? unit["p_init"] ?? leastMw : 0),
            ("initial_hours", (timeOn > 0 ? timeOn : timeOff) * hours));
    }

    private void AddStorage(UnitRow store)
    {
        var size = GridImport.Size(store, "p_nom", _conversion) ?? 0;
        var capacity = size * (store["max_hours"] ?? 1);
        var (charge, discharge) = (-size * (store["p_min_pu"] ?? -1), size * (store["p_max_pu"] ?? 1));
        if (capacity <= 0 || charge <= 0 || discharge <= 0)
        {
            _conversion.Note("Storage that cannot charge, hold and discharge is left out.", store.Name);
            return;
        }

        var initial = store["state_of_charge_initial"] ?? 0;
        _conversion.AddStorage(
            store,
            (charge, discharge),
            (store["efficiency_store"] ?? 1, store["efficiency_dispatch"] ?? 1),
            ("bus", _grid.BusOf(store, "bus").Name),
            ("capacity_mwh", capacity),
            ("initial_mwh", store.Flag("cyclic_state_of_charge") == true ? capacity / 2 : initial),
            ("marginal_cost", _series.Mean(store, "marginal_cost", 0)));
    }

    // Each kind of component has its own names in PyPSA, whereas our loads and generators share theirs.
    private void AddLoad(UnitRow load)
    {
        var isTaken = _conversion.Generators.Concat(_conversion.Storage)
            .Any(unit => unit["name"] is ScalarNode name && name.Text == load.Name);
        var sign = -(load["sign"] ?? -1);
        double[] mw = [.. _series.Of(load, "p_set", 0).Select(value => sign * value)];
        _conversion.Loads.Add(Nodes.Map(
            load.Place,
            ("name", isTaken ? $"{load.Name} load" : load.Name),
            ("bus", _grid.BusOf(load, "bus").Name),
            ("mw", _conversion.SeriesKey(load.Name, "mw", mw)),
            ("mvar", load["q_set"])));
    }

    private void NoteTablesLeftOut()
    {
        foreach (var file in Directory.GetFiles(_folder, "*.csv").Order(StringComparer.Ordinal))
        {
            var name = Path.GetFileNameWithoutExtension(file);
            var attribute = name.Split('-').ElementAtOrDefault(1) ?? "";
            var isResult = Results.Contains(attribute) || attribute.StartsWith("mu_", StringComparison.Ordinal);
            var wasRead = TablesRead.Contains(name) || _series.WasAskedFor(file);
            if (!wasRead && !isResult && File.ReadLines(file).Skip(1).Any())
            {
                _conversion.Note(name == "links"
                    ? "links.csv is left out, so buses that only links join clear apart."
                    : $"{name}.csv is left out.");
            }
        }
    }
}
