using System.Numerics;
using BidLab.Markets.Grid;
using MathNet.Numerics.RootFinding;

namespace BidLab.Markets.Feeder;

/// <summary>How the operator kept the network within its limits in one period.</summary>
internal readonly record struct NetworkOutcome(
    double ImportKw, double LossKw, double TurbineKw, double InterruptedKw, double ShedKw, double LowestVoltagePu)
{
    /// <summary>The feed-in that it paid for and refused.</summary>
    public double RefusedKw { get; init; }

    public double HighestVoltagePu { get; init; }

    /// <summary>The greatest flow on a line as a share of its rating; null if no line has one.</summary>
    public double? LineLoading { get; init; }
}

/// <summary>
/// The operator's last step. If feed-in lifts a voltage too high or overloads a line, it refuses an equal share of what
/// each shared bus exports. While the import limit or the lowest voltage binds, it calls the cheaper of the turbine and
/// the interruptible load, then the dearer, and then sheds an equal share of each load that is not at a shared bus.
/// </summary>
internal sealed class NetworkSupport
{
    // Only the sign of the margin matters, but a root is found sooner if both limits are on a like scale.
    private const double KwPerVoltageUnit = 1e4;

    private readonly FeederSystem _feeder;
    private readonly bool _hasRatings;
    private readonly bool[] _isShared;
    private readonly Complex[] _loadKva;
    private readonly Complex[] _demandKva;

    // How much of each means is in use, from 0 to 1.
    private readonly double[] _used = new double[4];
    private double[] _injectedKw = [];
    private double _interruptibleKw;

    public NetworkSupport(FeederSystem feeder)
    {
        _feeder = feeder;
        Flow = new RadialPowerFlow(feeder.Case);
        _hasRatings = feeder.Case.Lines.Any(line => line.InService && double.IsFinite(line.LimitMw));
        _isShared = [.. feeder.Case.Buses.Select((_, bus) => feeder.SharedBuses.Any(shared => shared.Bus == bus))];
        _loadKva = new Complex[_isShared.Length];
        _demandKva = new Complex[_isShared.Length];
    }

    private enum Means
    {
        Turbine,
        Interruption,
        Shedding,
        Refusal,
    }

    /// <summary>The power flow of the last outcome.</summary>
    public RadialPowerFlow Flow { get; }

    private double TurbineKw => _used[(int)Means.Turbine] * (_feeder.Settings.Turbine?.MaxKw ?? 0);

    private double InterruptedKw => _used[(int)Means.Interruption] * _interruptibleKw;

    /// <param name="period">The period of the case.</param>
    /// <param name="injectedKw">By bus, what sites put in.</param>
    /// <param name="interruptionPrice">Null if the interruptible load cannot be called.</param>
    public NetworkOutcome Balance(int period, double[] injectedKw, double? interruptionPrice)
    {
        SetLoads(period);
        _injectedKw = injectedKw;
        _interruptibleKw = interruptionPrice is null
            ? 0
            : Math.Clamp(_loadKva[_feeder.InterruptibleBus].Real, 0, _feeder.Settings.Interruptible!.MaxKw);
        Array.Clear(_used);
        if ((_hasRatings || _feeder.Settings.MaxVoltagePu is not null) && Headroom() < 0)
        {
            Suffices(Means.Refusal, Headroom);
        }

        var (first, second) = interruptionPrice < _feeder.Settings.Turbine?.Cost
            ? (Means.Interruption, Means.Turbine)
            : (Means.Turbine, Means.Interruption);
        var canShed = _feeder.Case.ValueOfLostLoad is not null;
        if (!(Margin() >= 0 || Suffices(first, Margin) || Suffices(second, Margin)
            || (canShed && Suffices(Means.Shedding, Margin))))
        {
            throw new SolveException(
                $"in period {period + 1} the feeder imports {Flow.ImportKw:F1} kW at a lowest voltage of "
                + $"{Flow.LowestVoltagePu:F4}, which breaks its limits whatever the operator calls. Ease "
                + $"feeder.import_limit_kw or feeder.min_voltage_pu{(canShed ? "" : ", or set value_of_lost_load")}.");
        }

        var shedKw = _used[(int)Means.Shedding] == 0
            ? 0
            : _loadKva.Select((load, bus) => load.Real * (1 - ServedShare(bus))).Sum() - InterruptedKw;
        return new NetworkOutcome(Flow.ImportKw, Flow.LossKw, TurbineKw, InterruptedKw, shedKw, Flow.LowestVoltagePu)
        {
            RefusedKw = _feeder.SharedBuses.Sum(shared => RefusedKw(shared.Bus)),
            HighestVoltagePu = Flow.HighestVoltagePu,
            LineLoading = _hasRatings && Flow.Loading() is var (outward, inward) ? Math.Max(outward, inward) : null,
        };
    }

    /// <summary>The share of a bus's load that was neither interrupted nor shed.</summary>
    public double ServedShare(int bus)
    {
        var loadKw = _loadKva[bus].Real;
        if (_isShared[bus] || loadKw <= 0)
        {
            return 1;
        }

        var interrupted = bus == _feeder.InterruptibleBus ? InterruptedKw / loadKw : 0;
        return (1 - interrupted) * (1 - _used[(int)Means.Shedding]);
    }

    private double RefusedKw(int bus) =>
        _isShared[bus] ? _used[(int)Means.Refusal] * Math.Max(0, _injectedKw[bus] - _loadKva[bus].Real) : 0;

    private void SetLoads(int period)
    {
        Array.Clear(_loadKva);
        foreach (var load in _feeder.Case.Loads)
        {
            _loadKva[load.Bus] += 1000 * new Complex(load.FixedMw(period), load.Mvar * load.Scale[period]);
        }
    }

    /// <summary>Uses as little of a means as meets the limits, or else all of it.</summary>
    private bool Suffices(Means means, Func<double> margin)
    {
        double MarginAt(double share)
        {
            _used[(int)means] = share;
            return margin();
        }

        if (MarginAt(1) < 0)
        {
            return false;
        }

        MarginAt(Brent.TryFindRoot(MarginAt, 0, 1, accuracy: 1e-9, maxIterations: 100, out var least) ? least : 1);
        return true;
    }

    /// <summary>Solves the power flow. The result is negative if it breaks a limit that feed-in strains.</summary>
    private double Headroom()
    {
        Margin();
        var highest = _feeder.Settings.MaxVoltagePu ?? double.PositiveInfinity;
        return KwPerVoltageUnit * Math.Min(highest - Flow.HighestVoltagePu, 1 - Flow.Loading().Inward);
    }

    /// <summary>Solves the power flow. The result is negative if it breaks a limit that load strains.</summary>
    private double Margin()
    {
        for (var bus = 0; bus < _demandKva.Length; bus++)
        {
            _demandKva[bus] = (ServedShare(bus) * _loadKva[bus]) - _injectedKw[bus] + RefusedKw(bus);
        }

        _demandKva[_feeder.TurbineBus] -= TurbineKw;
        Flow.Solve(_demandKva);
        return Math.Min(
            _feeder.ImportLimitKw - Flow.ImportKw,
            KwPerVoltageUnit * (Flow.LowestVoltagePu - _feeder.Settings.MinVoltagePu));
    }
}
