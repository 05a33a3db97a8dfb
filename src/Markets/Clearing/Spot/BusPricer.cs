using BidLab.Markets.Grid;
using BidLab.Markets.Solvers.Kernel;

namespace BidLab.Markets.Clearing.Spot;

/// <summary>
/// Spreads the kernel's multipliers over an island's buses: price = the balance's multiplier + the sum over binding
/// lines of multiplier * shift factor.
/// </summary>
internal sealed class BusPricer
{
    // Below this many numbers all shift factors are laid out at once, so that clearing never allocates.
    private const long MostEagerEntries = 2_000_000;

    private readonly DcNetwork _network;
    private readonly int[] _buses;
    private readonly int[] _lines;
    private readonly double[]?[] _factors;
    private readonly double[][] _rows;
    private readonly double[] _prices;

    public BusPricer(DcNetwork network, int[] buses, int[] lines)
    {
        (_network, _buses, _lines) = (network, buses, lines);
        _factors = new double[lines.Length][];
        _rows = new double[lines.Length + 1][];
        _prices = Lanes.New(buses.Length);
        _rows[0] = Lanes.New(buses.Length);
        Array.Fill(_rows[0], 1);
        for (var line = 0; line < lines.Length && (long)lines.Length * network.Buses <= MostEagerEntries; line++)
        {
            Factors(line);
        }
    }

    public void Write(ActiveSet active, double[] pricesByBus)
    {
        for (var r = 1; r < active.Count; r++)
        {
            _rows[r] = Factors(active.Line[r]);
        }

        Lanes.Combine(_prices, active.Multipliers, _rows, active.Count);
        for (var b = 0; b < _buses.Length; b++)
        {
            pricesByBus[_buses[b]] = _prices[b];
        }
    }

    private double[] Factors(int line)
    {
        if (_factors[line] is not { } factors)
        {
            var byBus = _network.ShiftFactors(_lines[line]);
            _factors[line] = factors = Lanes.New(_buses.Length);
            for (var b = 0; b < _buses.Length; b++)
            {
                factors[b] = byBus[_buses[b]];
            }
        }

        return factors;
    }
}
