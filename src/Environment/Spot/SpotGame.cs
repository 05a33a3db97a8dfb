using BidLab.Environments.Offers;
using BidLab.Environments.Stages;
using BidLab.Markets;
using BidLab.Markets.Clearing.Constraints;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Grid;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Environments.Spot;

/// <summary>
/// The spot market as a repeated game. A step is one period, cleared by the kernel; an episode is one day, cut short
/// rather than ended, since the market opens again the next day.
/// </summary>
internal sealed class SpotGame : RepeatedGame
{
    private readonly Player[] _players;
    private readonly SpotKernel _kernel;
    private readonly SpotAccounts _accounts;
    private readonly SpotObserver _observer;
    private readonly Calendar _calendar;
    private readonly DemandNoise _noise;
    private readonly double?[] _tariffs;
    private readonly int _minSteps;
    private readonly Rng _rng = new(0);
    private readonly StepResult _result;
    private (int First, int Count) _day;
    private int _step;

    public SpotGame(SpotMarket market, GameSetup setup)
        : base(setup)
    {
        var system = setup.Case;
        var network = new DcNetwork(system);
        var offers = new OfferBook(system, setup.Offers, setup.Inputs);
        _kernel = new SpotKernel(system, network, offers.Curves);
        _accounts = new SpotAccounts(system, ((SpotRule)setup.Rule!).For(system), offers, _kernel.Outcome);
        _tariffs = [.. Enumerable.Range(0, system.Periods).Select(_accounts.Tariff)];
        _calendar = new Calendar(system, market.HeldOutShare, market.EvaluationDays);
        _observer = new SpotObserver(system, network, market, offers, _calendar);
        _noise = new DemandNoise(market.DemandNoise);
        _minSteps = market.MinSteps;
        _players =
        [
            .. offers.Firms.Select((_, firm) => offers.Seat(firm, _observer.Space) with { States = _observer.States }),
        ];
        _result = new StepResult(_players) { Truncated = true };
        StepsPerEpisode = _calendar.Training.Max(day => Steps(day.Count));
    }

    public override IReadOnlyList<Player> Players => _players;

    public override int StepsPerEpisode { get; }

    /// <summary>How many clearings the kernel has handed to the general solver.</summary>
    public long Fallbacks => _kernel.Fallbacks;

    public override StepResult Reset(long seed)
    {
        _rng.Reseed(seed);
        return Open(_calendar.Training[_rng.Next(_calendar.Training.Length)]);
    }

    public override StepResult Step(double[][] actions)
    {
        StepChecks.Running(_result);
        StepChecks.InSpaces(_players, actions);
        Advance(actions, _noise.Draw(_rng));
        _result.Truncated = _step == Steps(_day.Count);
        return _result;
    }

    public override IReadOnlyList<StageGame> Stages(long seed)
    {
        _kernel.Forget();
        var days = _calendar.Evaluation;
        var periods = days.SelectMany(day => Enumerable.Range(day.First, day.Count));
        return [.. periods.Select(t => new Hour(this, t, 1.0 / days.Length))];
    }

    protected internal override IReadOnlyList<Playthrough> Playthroughs(IReadOnlyList<StageGame> stages)
    {
        var hours = stages.Cast<Hour>().ToDictionary(hour => hour.Period, StageGame (hour) => hour);
        return
        [
            .. _calendar.Evaluation.Select(day => new Playthrough(
                [.. Enumerable.Range(day.First, day.Count).Select(period => hours[period])],
                () => Open(day),
                actions => Advance(actions, demandFactor: 1))),
        ];
    }

    protected internal override Measurement Measure(IReadOnlyList<Play> plays, Detail detail)
    {
        var meter = new SpotMeter(_accounts, detail);
        foreach (var play in plays)
        {
            var period = ((Hour)play.Stage).Period;
            _accounts.Offers.Write(play.Actions);
            foreach (var factor in _noise.Quantiles)
            {
                Clear(period, factor);
                meter.Add(play.Weight / _noise.Quantiles.Length, factor);
            }
        }

        return meter.Result();
    }

    protected internal override double[] Describe(int player, double[] action) =>
        _accounts.Offers.Describe(player, action);

    private int Steps(int periods) => periods * ((_minSteps + periods - 1) / periods);

    private StepResult Open((int First, int Count) day)
    {
        (_day, _step) = (day, 0);
        _kernel.Forget();
        _observer.Open(day.First);
        _observer.Write(day.First, _result);
        Array.Clear(_result.Rewards);
        _result.Truncated = false;
        return _result;
    }

    private StepResult Advance(double[][] actions, double demandFactor)
    {
        _accounts.Offers.Write(actions);
        _observer.Remember(Clear(_day.First + (_step % _day.Count), demandFactor));
        Array.Clear(_result.Rewards);
        _accounts.Settle(1, _result.Rewards);
        _observer.Write(_day.First + (++_step % _day.Count), _result);
        return _result;
    }

    private SpotOutcome Clear(int period, double demandFactor) =>
        _kernel.Clear(period, new Demand(demandFactor, _tariffs[period]));

    private sealed class Hour(SpotGame game, int period, double weight) : StageGame
    {
        public int Period => period;

        public override IReadOnlyList<Player> Players => game._players;

        public override double Weight => weight;

        public override bool HasRegimes => true;

        public override long Payoffs(double[][] actions, Span<double> profits)
        {
            var regime = 0L;
            profits.Clear();
            game._accounts.Offers.Write(actions);
            foreach (var factor in game._noise.Quantiles)
            {
                game.Clear(period, factor);
                game._accounts.Settle(1.0 / game._noise.Quantiles.Length, profits);
                regime = (regime * 1_000_003) + game._kernel.Regime();

                // Profit also has a kink where a seller starts to be made whole.
                foreach (var uplift in game._accounts.Payments.SellerUplift)
                {
                    regime = (regime * 3) + (uplift > 1e-7 ? 1 : 0);
                }
            }

            return regime;
        }
    }
}
