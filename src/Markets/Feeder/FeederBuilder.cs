using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;

namespace BidLab.Markets.Feeder;

/// <summary>Checks a case for the feeder market, and reports every fault at once.</summary>
internal sealed class FeederBuilder
{
    private const int MostParties = 100;

    private readonly Case _case;
    private readonly FeederSettings _settings;
    private readonly Inputs _inputs;
    private readonly RadialPowerFlow _network;
    private readonly Problems _problems = new();

    private FeederBuilder(Case system, Inputs inputs)
    {
        _case = system;
        _settings = system.Section<FeederSettings>() ?? new FeederSettings { Place = system.Place };
        _inputs = inputs;
        _network = new RadialPowerFlow(system);
    }

    public static FeederSystem Build(Case system, Inputs inputs) => new FeederBuilder(system, inputs).Build();

    private FeederSystem Build()
    {
        var parties = Parties();
        var substation = CheckNetwork();
        var shared = SharedBuses();
        var (turbine, interruptible) = (_settings.Turbine, _settings.Interruptible);
        var system = new FeederSystem
        {
            Case = _case,
            Settings = _settings,
            Parties = parties,
            SharedBuses = shared,
            Tariff = _problems.Try(() => _settings.Tariff?.Resolve(_case, _inputs, "feeder.tariff", least: 0)),
            UpstreamPrice = _problems.Try(() => UpstreamPrice(substation)) ?? 0,
            ImportLimitKw = _settings.ImportLimitKw ?? 1000 * substation?.MaxMw ?? double.PositiveInfinity,
            OtherLoadKw = FeederSystem.LoadKw(_case, bus => shared.All(one => one.Bus != bus)),
            TurbineBus = turbine is null ? 0 : _problems.Try(() => FindBus(turbine.Bus, turbine.Place)),
            InterruptibleBus = interruptible is null ? 0 : _problems.Try(() => BusOf(interruptible)),
            InterruptibleOwner = interruptible is null
                ? 0
                : _problems.Try(() => FindParty(interruptible.Owner, interruptible.Place)),
        };
        _problems.ThrowIfAny();
        return system;
    }

    private List<Party> Parties()
    {
        if (_settings.Parties.Count is 0 or > MostParties)
        {
            throw new InputException(
                _settings.Place, $"feeder.parties must list 1 to {MostParties} parties, the network operator first.");
        }

        var names = new HashSet<string>();
        return _problems.Each(_settings.Parties, party => (names.Add(party.Name), party.OfferRange) switch
        {
            (false, _) => throw new InputException(party.Place, $"two parties are named {party.Name}. Rename one."),
            (_, [var low, var high]) when low <= high => new Party(party.Name, low, high),
            _ => throw new InputException(
                party.Place, $"the offer_range of {party.Name} must be two numbers, the lower first."),
        });
    }

    /// <summary>Refuses what a feeder cannot hold, and returns the generator that stands for the substation.</summary>
    private Generator? CheckNetwork()
    {
        var units = _case.Generators.Where(unit => unit.InService).ToList();
        var substation = units.Find(unit => unit.Bus == _network.Root);
        foreach (var unit in units.Where(unit => unit != substation))
        {
            _problems.Add(
                unit.Place,
                $"a feeder's only generator is its substation, at the reference bus, but {unit.Name} is another. "
                + "Set in_service: false on it, and list it under feeder.sites or feeder.turbine.");
        }

        if (_settings.MaxVoltagePu < _case.Buses[_network.Root].VoltagePu)
        {
            _problems.Add(
                _settings.Place,
                "feeder.max_voltage_pu is below the voltage that the substation holds. Raise it, or lower the "
                + "reference bus's voltage_pu.");
        }

        return substation;
    }

    private Series UpstreamPrice(Generator? substation) =>
        _settings.UpstreamPrice?.Resolve(_case, _inputs, "feeder.upstream_price")
        ?? (Series?)(substation?.Cost.PriceAt(0) / 1000)
        ?? throw new InputException(
            _settings.Place, "nothing says what imports cost. Add feeder.upstream_price, in money per kWh.");

    private List<SharedBus> SharedBuses()
    {
        var shared = new List<SharedBus>();
        foreach (var group in _problems.Each(_settings.Sites, ToSite).GroupBy(site => site.Bus).OrderBy(g => g.Key))
        {
            var name = _case.Buses[group.Key].Name;
            var loadKw = FeederSystem.LoadKw(_case, at => at == group.Key);
            var bus = new SharedBus(group.Key, name, loadKw, new Site?[_settings.Parties.Count]);
            foreach (var site in group)
            {
                if (bus.Sites[site.Party] is not null)
                {
                    _problems.Add(
                        site.Settings.Place, $"{site.Settings.Owner} has two sites at bus {name}. Merge them.");
                }

                bus.Sites[site.Party] = site;
            }

            if (bus.LoadKw.Min() < 0)
            {
                _problems.Add(group.First().Settings.Place, $"the load at bus {name} is negative. Make it a plant.");
            }

            shared.Add(bus);
        }

        return shared;
    }

    private Site ToSite(SiteSettings site)
    {
        var party = FindParty(site.Owner, site.Place);
        if (party == FeederSystem.Operator)
        {
            throw new InputException(
                site.Place, $"{site.Owner} runs the network, so it can own no site. Give the site to another party.");
        }

        if (site is { PlantKw: 0, Storage: null })
        {
            throw new InputException(site.Place, "this site is empty. Give it plant_kw, storage or both.");
        }

        return new Site(party, FindBus(site.Bus, site.Place), site, Availability(site), ToStorage(site))
        {
            FeedInPays = _settings.FeedInPrice >= site.Cost,
        };
    }

    private Series Availability(SiteSettings site)
    {
        if (site.Profile is not { } name)
        {
            return 1;
        }

        var profile = _settings.Profiles.GetValueOrDefault(name) ?? throw new InputException(
            site.Place, $"feeder.profiles has no '{name}'. {Spelling.Suggest(name, _settings.Profiles.Keys)}");
        return profile.Resolve(_case, _inputs, $"the profile {name}", least: 0, most: 1);
    }

    private static Storage? ToStorage(SiteSettings site)
    {
        if (site.Storage is not { } storage)
        {
            return null;
        }

        if (storage.FloorKwh > storage.EndKwh || storage.EndKwh > storage.CapacityKwh)
        {
            throw new InputException(
                storage.Place, "end_kwh must lie between floor_kwh and capacity_kwh. Correct one.");
        }

        return site.FeedInLimitKw < storage.PowerKw
            ? throw new InputException(
                site.Place, "a discharge that finds no buyer could go nowhere. Raise feed_in_limit_kw to power_kw.")
            : new Storage(storage.PowerKw, storage.CapacityKwh, storage.FloorKwh, storage.Efficiency, storage.EndKwh);
    }

    private int BusOf(InterruptibleSettings load)
    {
        var bus = FindBus(load.Bus, load.Place);
        return _settings.Sites.All(site => site.Bus != load.Bus) && _case.Loads.Any(one => one.Bus == bus)
            ? bus
            : throw new InputException(
                load.Place, "the interruptible load needs a bus with load and no site. Move it.");
    }

    private int FindParty(string name, Place place) =>
        Find(name, [.. _settings.Parties.Select(party => party.Name)], "party", place);

    private int FindBus(string name, Place place)
    {
        var bus = Find(name, [.. _case.Buses.Select(one => one.Name)], "bus", place);
        return _network.Reaches(bus)
            ? bus
            : throw new InputException(place, $"no line in service joins bus {name} to the substation. Connect it.");
    }

    private static int Find(string name, List<string> names, string kind, Place place) =>
        names.IndexOf(name) is >= 0 and var position
            ? position
            : throw new InputException(place, $"unknown {kind} '{name}'. {Spelling.Suggest(name, names)}");
}
