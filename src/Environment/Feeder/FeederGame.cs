using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Markets.Feeder;
using BidLab.Markets.Ledgers;

namespace BidLab.Environments.Feeder;

/// <summary>
/// The feeder as a game. Each shared bus is a market of its own, so an episode is one day at one of them, and a reward
/// is the profit made there. An evaluation plays every day at every bus, and settles them with the network.
/// </summary>
internal sealed class FeederGame : Game, IHindsight
{
    private static readonly Metric StorageShare =
        new("storage_gain_share", "Least share of the possible gain from storage", Metric.Share);

    private readonly FeederMarket _settings;
    private readonly FeederSeat[] _seats;
    private readonly Player[] _players;
    private readonly FeederPeriod _clearing;
    private readonly IReadOnlyList<(int First, int Count)> _days;
    private readonly StepResult _result;
    private readonly Decision[] _decisions;
    private readonly int[] _levels;
    private readonly int[] _lastLevels;
    private Moment _now;
    private Moment _last;

    public FeederGame(FeederMarket settings, FeederSystem feeder, FeederTerms terms)
    {
        _settings = settings;
        _days = feeder.Case.Days();
        StepsPerEpisode = _days.Max(day => day.Count);
        _seats =
        [
            .. feeder.Parties.Select((_, i) =>
                new FeederSeat(feeder, terms, i, settings.StorageSteps, StepsPerEpisode)),
        ];
        _players = [.. _seats.Select(seat => seat.Player)];
        _clearing = new FeederPeriod(feeder, terms);
        _result = new StepResult(_players) { Terminated = true, Hindsight = this, Baseline = PassiveProfit };
        (_levels, _lastLevels) = (new int[_seats.Length], new int[_seats.Length]);
        _decisions = new Decision[_seats.Length];
    }

    public override IReadOnlyList<Player> Players => _players;

    public override int StepsPerEpisode { get; }

    /// <summary>Storage links the hours, and the day has an end.</summary>
    public override double DefaultDiscount => 1;

    internal override Workload Workload => new(Payoff: 0.8) { Situations = _players.Max(player => player.States) };

    public override StepResult Reset(long seed)
    {
        var buses = _clearing.Markets.Length;
        var (day, bus) = Math.DivRem((ulong)Rng.Derive(seed, 0) % (ulong)(_days.Count * buses), (ulong)buses);
        return Start((int)day, (int)bus);
    }

    public override StepResult Step(double[][] actions)
    {
        StepChecks.Running(_result);
        StepChecks.InSpaces(_players, actions);
        var market = _clearing.Markets[_now.Bus];
        _last = _now;
        _levels.CopyTo(_lastLevels, 0);
        foreach (var trader in market.Traders)
        {
            var party = trader.Index;
            _decisions[party] = _seats[party].Take(_now, actions[party], ref _levels[party]);
        }

        market.Clear(_now.Period, _decisions);
        foreach (var trader in market.Traders)
        {
            _result.Rewards[trader.Index] = market.Profit(trader);
            _result.Potentials[trader.Index] = _seats[trader.Index].Potential(_now.Bus, _levels[trader.Index]);
        }

        // Nothing follows the day's last period, so what was seen before it is left in place.
        _now = _now.Next;
        _result.Terminated = _now.PeriodsLeft == 0;
        return _result.Terminated ? _result : Observe();
    }

    public void Rewards(
        int player, ActionLine line, ReadOnlySpan<double> positions, Span<double> rewards, Span<int> nextStates)
    {
        var (market, played, action) = (_clearing.Markets[_last.Bus], _decisions[player], new double[line.From.Length]);
        var trader = Array.Find(market.Traders, one => one.Index == player);
        rewards.Clear();
        for (var k = 0; trader is not null && k < positions.Length; k++)
        {
            var (level, tried) = (_lastLevels[player], _decisions[player]);
            line.Write(positions[k], action);
            _decisions[player] = _seats[player].Take(_last, action, ref level);
            if (k == 0 || _decisions[player] != tried)
            {
                market.Clear(_last.Period, _decisions);
            }

            rewards[k] = market.Profit(trader);
            if (!nextStates.IsEmpty)
            {
                nextStates[k] = _seats[player].State(_now, level);
            }
        }

        _decisions[player] = played;
    }

    public override Evaluation Evaluate(Policy policy, long seed, Detail detail)
    {
        var plan = Play(policy, out var meanActions);
        var metrics = new FeederMetrics(_clearing, plan);
        var search = new FeederBestResponse(_clearing, plan, detail);
        var players = Players.Select((player, party) => new PlayerResult(
            player.Name, metrics.Profits[party], _seats[party].HasChoice ? search.Gain(party) : 0, meanActions[party]))
            .ToList();
        var evaluation = new Evaluation(players, metrics.All())
        {
            GapIsLowerBound = _seats.Any(seat => seat.HasChoice),
            Warnings = [.. metrics.Warnings(), .. FarFromBest(players)],
        };
        if (detail == Detail.Quick)
        {
            return evaluation;
        }

        var gains = new PerfectForesight(_clearing, plan).Gains();
        var tables = FeederTables.Of(_clearing, plan, metrics.Ledger, _settings.RoundsHour);
        return evaluation with
        {
            Metrics = [.. evaluation.Metrics, StorageShare.Of(gains.Min(gain => gain.Share))],
            Tables = [.. tables, FeederTables.Of(gains)],
        };
    }

    /// <summary>The ledger when every party makes its lowest offer, and storage stands idle.</summary>
    public Ledger SettleTruthfully()
    {
        double[][] truthful = [.. _players.Select(player => player.ActionAtMarkup!(1))];
        return new FeederMetrics(_clearing, Play((_, actions) => truthful.CopyTo(actions, 0), out _)).Ledger;
    }

    /// <summary>The decisions that a policy takes on every day at every shared bus.</summary>
    public FeederPlan Play(Policy policy, out double[][] meanActions)
    {
        var plan = new FeederPlan(_clearing.Feeder);
        var actions = NewActions();
        meanActions = NewActions();
        foreach (var (bus, market) in _clearing.Markets.Index())
        {
            for (var day = 0; day < _days.Count; day++)
            {
                for (Start(day, bus); !_result.Terminated;)
                {
                    var period = _now.Period;
                    policy(_result, actions);
                    Step(actions);
                    _decisions.CopyTo(plan[period][bus], 0);
                    AddToMeans(meanActions, actions, market.Traders);
                }
            }
        }

        return plan;
    }

    // The operator's profit can be so large that the Nash gap hides a small party's.
    private static IEnumerable<string> FarFromBest(IEnumerable<PlayerResult> players) =>
        from player in players
        where player.BestResponseGain > (0.01 * Math.Abs(player.Profit)) + 1e-6
        select $"{player.Name} could gain over 1% of its own profit by deviating alone.";

    // Rivals see nothing that a party does, so what it would have earned by staying passive is beyond its influence.
    private double PassiveProfit(int party)
    {
        var (market, played) = (_clearing.Markets[_last.Bus], _decisions[party]);
        if (Array.Find(market.Traders, one => one.Index == party) is not { } trader)
        {
            return 0;
        }

        _decisions[party] = _seats[party].Passive;
        market.Clear(_last.Period, _decisions);
        _decisions[party] = played;
        return market.Profit(trader);
    }

    private void AddToMeans(double[][] means, double[][] actions, Trader[] traders)
    {
        var feeder = _clearing.Feeder;
        foreach (var party in traders.Select(trader => trader.Index))
        {
            var count = feeder.Case.Periods * feeder.SharedBuses.Count(bus => bus.Admits(party));
            means[party] = [.. means[party].Zip(actions[party], (mean, action) => mean + (action / count))];
        }
    }

    private StepResult Start(int day, int bus)
    {
        _now = new Moment(bus, _days[day].First, 0, _days[day].Count);
        for (var party = 0; party < _seats.Length; party++)
        {
            _levels[party] = _seats[party].FirstLevel(bus);
        }

        Array.Clear(_result.Rewards);
        Array.Clear(_result.Potentials);
        _result.Terminated = false;
        return Observe();
    }

    private StepResult Observe()
    {
        for (var party = 0; party < _seats.Length; party++)
        {
            _seats[party].Observe(_now, _levels[party], _result.Observations[party]);
            _result.States[party] = _seats[party].State(_now, _levels[party]);
        }

        return _result;
    }
}
