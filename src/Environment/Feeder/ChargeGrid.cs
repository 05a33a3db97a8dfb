using BidLab.Markets.Cases;

namespace BidLab.Environments.Feeder;

/// <summary>
/// The charges at which a storage can be scheduled: whole steps from its end-of-day charge. A tabular learner's state
/// then tells its charge exactly. Levels count from the lowest.
/// </summary>
internal sealed class ChargeGrid
{
    private readonly Storage _storage;
    private readonly double _periodHours;
    private readonly double _stepKwh;
    private readonly int _mostDown;
    private readonly int _mostUp;

    /// <param name="storage">In kW and kWh.</param>
    /// <param name="steps">The steps in a period of full discharge, or in all that it can hold if that is less.</param>
    /// <param name="periodHours">The length of a period.</param>
    /// <param name="periods">The most periods in a day, which bound the charges that can be reached.</param>
    public ChargeGrid(Storage storage, int steps, double periodHours, int periods)
    {
        (_storage, _periodHours) = (storage, periodHours);
        var usableKwh = storage.Capacity > storage.Floor ? storage.Capacity - storage.Floor : double.MaxValue;
        _stepKwh = Math.Min(storage.Power * periodHours / storage.Efficiency, usableKwh) / steps;
        _mostDown = steps;
        _mostUp = StepsIn(storage.Power * periodHours * storage.Efficiency, steps);
        EndLevel = StepsIn(storage.EndCharge - storage.Floor, steps * periods / 2);
        Levels = EndLevel + 1 + StepsIn(storage.Capacity - storage.EndCharge, steps * periods / 2);
    }

    public int Levels { get; }

    /// <summary>Where each day starts and ends.</summary>
    public int EndLevel { get; }

    /// <summary>
    /// The level nearest to where a wanted power leads, of those from which the day can still end right.
    /// </summary>
    public int Next(int level, double wantedKw, int periodsLeft)
    {
        var wanted = level + (int)Math.Round(_storage.NextCharge(0, wantedKw, _periodHours) / _stepKwh);
        var lowest = Math.Max(level - _mostDown, EndLevel - (_mostUp * (periodsLeft - 1)));
        var highest = Math.Min(level + _mostUp, EndLevel + (_mostDown * (periodsLeft - 1)));
        return Math.Clamp(wanted, Math.Max(0, lowest), Math.Min(Levels - 1, highest));
    }

    public double PowerKw(int level, int next) =>
        _storage.PowerToReach(level * _stepKwh, next * _stepKwh, _periodHours);

    /// <summary>
    /// The worth of the charge above the day's last, if power has one price. A kWh counts halfway between what it costs
    /// to store and what it earns when released, so that at this price neither seems to pay.
    /// </summary>
    public double Worth(int level, double price, double dischargeCost) =>
        (level - EndLevel) * _stepKwh
        * ((price / _storage.Efficiency) + ((price - dischargeCost) * _storage.Efficiency)) / 2;

    private int StepsIn(double kwh, int most) => (int)Math.Min(most, (kwh / _stepKwh) + 1e-12);
}
