using BidLab.Markets;
using BidLab.Training.Experiments;

namespace BidLab.Tests.Training;

public sealed class ExperimentTests
{
    [Fact]
    public void A_variant_overrides_only_the_keys_that_it_names()
    {
        using var bench = new Bench("""
            agents: {algorithm: climber, rate: 0.5, quantity: 4}
            variants:
              plain:
              slow: {agents: {rate: 0.1}, seeds: 7}
            """);

        var variants = bench.Load().Variants;

        Assert.Equal([("plain", 2), ("slow", 7)], variants.Select(variant => (variant.Name, variant.Seeds)));
        Assert.Equal([(0.5, 4.0), (0.1, 4.0)], variants.Select(Learner).Select(c => (c.Rate, c.Quantity)));
    }

    [Theory]
    [InlineData("variants: {other: {agents: constant}}", "seeds=1")]
    [InlineData("variants: {other: {agents: {algorithm: constant}}}", "seeds=1")]
    [InlineData("", "agents.algorithm=constant")]
    [InlineData("", "agents=constant")]
    public void A_new_choice_keeps_the_inherited_keys_that_it_has_and_drops_the_rest(string variants, string set)
    {
        using var bench = new Bench($"agents: {{algorithm: climber, rate: 0.5, quantity: 4}}\n{variants}");

        var variant = bench.Load(set).Variants.Single();

        Assert.Equal(4, Assert.IsType<Constant>(variant.Teams.Single().Algorithm).Quantity);
    }

    [Fact]
    public void An_override_wins_over_variants_and_can_address_one_variant_or_one_list_item()
    {
        using var bench = new Bench("""
            market: {type: cournot, firms: [A, B]}
            variants: {a: {agents: {rate: 0.1}}, "b 0.5": {agents: {rate: 0.2}}}
            """);

        var variants = bench.Load("agents.rate=0.3", "variants.b 0.5.agents.quantity=5", "market.firms[2]=Z").Variants;

        Assert.Equal([(0.3, 1.0), (0.3, 5.0)], variants.Select(Learner).Select(c => (c.Rate, c.Quantity)));
        Assert.Equal(["A", "Z"], variants[0].Players.Select(player => player.Name));
    }

    [Fact]
    public void An_override_reaches_into_a_case_that_is_only_named()
    {
        using var bench = new Bench("case: three-bus\nvariants: {low: {case: {load_scale: 0.5}}}");

        var system = bench.Load("case.generators.G2.max_mw=70").Variants[0].Setup.Case;

        Assert.Equal([500, 70], system.Generators.Select(unit => unit.MaxMw));
        Assert.Equal(0.5, system.Loads[0].Scale[0]);
    }

    [Theory]
    [InlineData("variants: {a: {offers: {range: [1, 2]}}}", "seeds=1")]
    [InlineData("", "offers.range=[1, 2]")]
    public void A_new_range_of_offers_displaces_inherited_prices(string variants, string set)
    {
        using var bench = new Bench($"market: spot\ncase: three-bus\noffers: {{prices: [0, 90]}}\n{variants}");

        Assert.Equal([2], bench.Load(set).Variants[0].Players[0].Actions.High);
    }

    [Fact]
    public void A_sweep_runs_every_variant_at_every_combination()
    {
        using var bench = new Bench("""
            variants: {a: {}, b: {agents: {rate: 9}}}
            sweep: {agents.rate: [0.1, 0.2], market.demand: [6, 7, 8]}
            """);

        var variants = bench.Load().Variants;

        Assert.Equal(12, variants.Count);
        Assert.Equal(("b rate=0.1 demand=7", "b"), (variants[7].Name, variants[7].Family));
        Assert.Equal((0.1, 7.0), (Learner(variants[7]).Rate, ((Cournot)variants[7].Market).Demand));
        Assert.Equal([new("agents.rate", "0.1"), new("market.demand", "7")], variants[7].Swept);
        Assert.Equal(4, bench.Load("market.demand=5").Variants.Count);
        Assert.Equal(6, bench.Load("sweep.agents.rate=[0.4]").Variants.Count);
    }

    [Fact]
    public void Seats_with_equal_settings_form_one_team()
    {
        using var bench = new Bench("agents: {algorithm: climber, quantity: 4, players: {B: {rate: 0.02}}}");

        Assert.Equal([0, 1], bench.Load().Variants[0].Teams.Single().Seats);

        var teams = bench.Load("agents.players.A=constant").Variants[0].Teams;
        Assert.Equal([("constant", 0), ("climber", 1)], teams.Select(team => (team.Name, team.Seats.Single())));
        Assert.Equal(4, ((Constant)teams[0].Algorithm).Quantity);
    }

    [Theory]
    [InlineData(101)]
    [InlineData(101, "agents.players.A=constant")]
    [InlineData(7, "training.episodes=7")]
    [InlineData(0, "training.episodes=7", "agents=constant")]
    public void Training_lasts_as_long_as_the_slowest_learner_needs_unless_told(int episodes, params string[] sets)
    {
        using var bench = new Bench();

        Assert.Equal(episodes, bench.Load(sets).Variants[0].Episodes);
    }

    [Theory]
    [InlineData("seed: 3", "study.yaml:1:1: unknown key 'seed'. Did you mean 'seeds'?")]
    [InlineData("varients: {}", "Did you mean 'variants'?")]
    [InlineData("variants: {a: {title: x}}", "unknown key 'title'")]
    [InlineData("variants: {a: {}, b: {agents: {rat: 1}}}", "in variant 'b': unknown key 'agents.rat'")]
    [InlineData("agents: {algorithm: climber, rat: 1}\nvariants: {a: {agents: constant}}", "unknown key 'agents.rat'")]
    [InlineData("agents: {algorithm: climber, players: {C: constant}}", "'C', who is no player")]
    [InlineData("settlement: nodal", "the cournot market settles in its own way")]
    [InlineData("variants: {' ': {}}", "blank name")]
    [InlineData("sweep: {agents.rate: []}", "'sweep.agents.rate' has no values")]
    [InlineData("sweep: {agents.rate: [1, 1]}", "gives the variant 'rate=1' twice")]
    [InlineData("sweep: {agents.rat: [1, 2]}", "study.yaml:1:22: in variant 'rat=1': unknown key 'agents.rat'")]
    [InlineData("variants: {a: {}, b: {training: {gap_tolerance: 0.5}}}", "all variants are judged alike")]
    [InlineData("published: [{source: s, variant: x, key: k, value: 1}]", "unknown variant 'x'")]
    [InlineData("seeds: 10000\nsweep: {market.demand: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]}", "limit of 100000")]
    public void A_faulty_experiment_is_refused_with_its_cause(string yaml, string message)
    {
        using var bench = new Bench(yaml);

        Assert.Contains(message, Assert.Throws<InputException>(() => bench.Load()).Message);
    }

    [Theory]
    [InlineData("is not KEY.PATH=VALUE", "seeds")]
    [InlineData("is not KEY.PATH=VALUE", "seeds=")]
    [InlineData("is not a path of keys", "agents..rate=1")]
    [InlineData("--set seeds: 'seeds' must be at least 1", "seeds=0")]
    [InlineData("'seeds' is a single value", "seeds.more=1")]
    [InlineData("has no item '3'", "market.firms=[A, B]", "market.firms.3=C")]
    [InlineData("unknown key 'agents.rate'", "agents.rate=1", "agents.algorithm=constant")]
    public void A_faulty_override_is_refused_with_its_cause(string message, params string[] sets)
    {
        using var bench = new Bench();

        Assert.Contains(message, Assert.Throws<InputException>(() => bench.Load(sets)).Message);
    }

    [Fact]
    public void All_problems_are_listed_at_once_and_each_only_once()
    {
        using var bench = new Bench("titel: x\ntraining: {episodes: -1}\nagents: climbr\nvariants: {a: {}, b: {}}");

        Assert.Equal(3, Assert.Throws<InputException>(() => bench.Load()).Problems.Count);
    }

    [Fact]
    public void A_huge_sweep_is_refused_before_it_is_expanded()
    {
        var axes = Enumerable.Range(0, 40).Select(axis => $"market.k{axis}: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]");
        using var bench = new Bench($"sweep: {{{string.Join(", ", axes)}}}");

        Assert.Contains(
            "1E+40 variants, over the limit of 2000", Assert.Throws<InputException>(() => bench.Load()).Message);
    }

    private static Climber Learner(Variant variant) => (Climber)variant.Teams.Single().Algorithm;
}
