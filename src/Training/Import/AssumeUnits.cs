using BidLab.Markets.Files;

namespace BidLab.Training.Import;

/// <summary>Converts the plants, stores, demand and exchanges that bid in an ASSUME study's energy market.</summary>
internal sealed class AssumeUnits(AssumeStudy study, Conversion conversion, GridImport? grid)
{
    private const string FuelPrices = "fuel_prices_df";

    private readonly Dictionary<string, double?> _prices = [];

    /// <summary>The units whose strategy is learnt.</summary>
    public List<string> Learners { get; } = [];

    private string StrategyColumn => "bidding_" + study.MarketName;

    public void AddAll(Problems problems)
    {
        (string Table, Action<UnitRow> Add)[] kinds =
        [
            ("powerplant_units", AddPlant),
            ("storage_units", AddStorage),
            ("demand_units", AddDemand),
            ("exchange_units", AddExchange),
        ];
        foreach (var (name, add) in kinds)
        {
            var table = problems.Try(() => study.Units(name));
            problems.Each(table?.Rows ?? [], unit => AddIfBidding(unit, add));
            table?.NoteUnread(
                conversion,
                column => column is "technology" or "unit_operator" or "node"
                    || column.StartsWith("bidding_", StringComparison.Ordinal));
        }
    }

    private UnitRow AddIfBidding(UnitRow unit, Action<UnitRow> add)
    {
        if (unit.Table.Has(StrategyColumn) && unit.Text(StrategyColumn) is null)
        {
            conversion.Note($"Units that do not bid in {study.MarketName} are left out.", unit.Name);
        }
        else
        {
            add(unit);
        }

        return unit;
    }

    private string? Bus(UnitRow unit) => grid?.BusOf(unit, "node").Name;

    // A learning unit is rewarded with its own profit, whoever operates it, so it becomes a firm of its own.
    private string? Owner(UnitRow unit)
    {
        var strategy = unit.Text(StrategyColumn) ?? "naive";
        if (strategy.Contains("learning", StringComparison.Ordinal))
        {
            Learners.Add(unit.Name);
            return null;
        }

        if (!strategy.Contains("naive", StringComparison.Ordinal))
        {
            conversion.Note($"Units with the strategy {strategy} offer their marginal cost.", unit.Name);
        }

        return unit.Text("unit_operator");
    }

    private void AddPlant(UnitRow plant)
    {
        var maxMw = plant.Required("max_power");
        var availability = study.Series("availability_df", plant.Name);
        if (availability?.Max() > 1)
        {
            conversion.Note("Availabilities above 1 are cut to 1.", plant.Name);
            availability = [.. availability.Select(share => Math.Min(share, 1))];
        }

        conversion.Generators.Add(Nodes.Map(
            plant.Place,
            ("name", plant.Name),
            ("owner", Owner(plant)),
            ("technology", plant.Text("technology")),
            ("bus", Bus(plant)),
            ("max_mw", maxMw),
            ("marginal_cost", MarginalCost(plant)),
            ("availability", conversion.SeriesKey(plant.Name, "availability", availability)),
            ("ramp_up_mw_per_hour", Ramp(plant["ramp_up"], maxMw)),
            ("ramp_down_mw_per_hour", Ramp(plant["ramp_down"], maxMw))));

        // Start costs are per MW of capacity. A minimum time of one step is no limit.
        var hours = study.Step.TotalHours;
        conversion.AddCommitment(
            plant,
            ("min_mw", plant["min_power"]),
            ("startup_cost", plant["hot_start_cost"] * maxMw),
            ("min_up_hours", plant["min_operating_time"] is > 1 and var up ? up * hours : null),
            ("min_down_hours", plant["min_down_time"] is > 1 and var down ? down * hours : null));
    }

    private double? Ramp(double? mwPerStep, double maxMw) =>
        mwPerStep == 0 ? null : conversion.RampPerHour(mwPerStep, maxMw);

    // (fuel + CO2 price * emission factor) / efficiency + additional cost
    private double MarginalCost(UnitRow plant)
    {
        var fuel = plant.Text("fuel_type") ?? "others";
        var fuelPrice = Price(fuel) ?? (fuel is "renewable" or "others" ? 0 : throw plant.Fault(
            $"burns the unknown fuel '{fuel}'. Give its price in {FuelPrices}.csv, or correct fuel_type."));
        var emissions = plant["emission_factor"] ?? 0;
        if (emissions != 0 && Price("co2") is null)
        {
            conversion.Note($"{FuelPrices}.csv has no column co2, so emissions cost nothing.");
        }

        var efficiency = plant["efficiency"] ?? 1;
        return efficiency > 0
            ? ((fuelPrice + ((Price("co2") ?? 0) * emissions)) / efficiency) + (plant["additional_cost"] ?? 0)
            : throw plant.Fault($"has an efficiency of {efficiency}. Give a share above 0.");
    }

    private double? Price(string fuel)
    {
        if (!_prices.TryGetValue(fuel, out var price))
        {
            var prices = study.Series(FuelPrices, fuel);
            _prices[fuel] = price = prices?.Average();
            if (prices?.Min() < prices?.Max())
            {
                conversion.Note("A unit has one cost, so prices that vary are taken at their mean.", fuel);
            }
        }

        return price;
    }

    // Older scenarios have no capacity, and give the limits of charge in MWh.
    private void AddStorage(UnitRow store)
    {
        var capacity = store["capacity"] ?? 1;
        var least = capacity * (store["min_soc"] ?? 0);
        var most = capacity * (store["capacity"] is null ? store.Required("max_soc") : store["max_soc"] ?? 1);
        var (charging, discharging) = (store["efficiency_charge"] ?? 1, store["efficiency_discharge"] ?? 1);
        var chargingCost = (store["additional_cost_charge"] ?? 0) / (charging * discharging);
        conversion.AddStorage(
            store,
            (Math.Abs(store.Required("max_power_charge")), store.Required("max_power_discharge")),
            (charging, discharging),
            ("owner", Owner(store)),
            ("bus", Bus(store)),
            ("capacity_mwh", most),
            ("min_mwh", least),
            ("initial_mwh", Math.Max(least, capacity * (store["initial_soc"] ?? 0))),
            ("marginal_cost", (store["additional_cost_discharge"] ?? 0) + chargingCost));
    }

    private void AddDemand(UnitRow demand)
    {
        if (demand["elasticity"] is not (null or 0))
        {
            conversion.Note("Elastic demand is left out. Add a load with max_price and price_slope.", demand.Name);
            return;
        }

        var series = study.Series("demand_df", demand.Name)
            ?? throw demand.Fault("has no series. Add a column of that name to demand_df.csv.");
        var most = Math.Abs(demand["max_power"] ?? double.PositiveInfinity);
        AddLoad(demand, demand.Name, [.. series.Select(mw => Math.Min(Math.Abs(mw), most))]);
    }

    private void AddExchange(UnitRow exchange)
    {
        double[] Flow(string way) => study.Series("exchanges_df", $"{exchange.Name}_{way}")
            ?? throw exchange.Fault($"has no series. Add the column {exchange.Name}_{way} to exchanges_df.csv.");

        conversion.Generators.Add(Nodes.Map(
            exchange.Place,
            ("name", $"{exchange.Name} import"),
            ("technology", "import"),
            ("bus", Bus(exchange)),
            ("marginal_cost", exchange["price_import"] ?? 0),
            ("available_mw", conversion.SeriesKey(exchange.Name, "import", Flow("import")))));
        AddLoad(exchange, $"{exchange.Name} export", [.. Flow("export").Select(Math.Abs)]);
    }

    private void AddLoad(UnitRow unit, string name, double[] mw) => conversion.Loads.Add(
        Nodes.Map(unit.Place, ("name", name), ("bus", Bus(unit)), ("mw", conversion.SeriesKey(name, "mw", mw))));
}
