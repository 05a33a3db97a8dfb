namespace BidLab.Markets.Files.Units;

/// <summary>A ratio that converts a unit. It divides last, so that 600 kW is exactly 0.6 MW.</summary>
internal sealed class Factor
{
    private const int MostDecimals = 12;

    private readonly decimal _times;
    private readonly decimal _over;

    public Factor(decimal times, decimal over = 1)
    {
        // A binary number holds 1000 exactly, but not 0.001.
        for (var shifted = 0; shifted < MostDecimals && !decimal.IsInteger(times); shifted++)
        {
            (times, over) = (times * 10, over * 10);
        }

        (_times, _over) = (Math.Round(times), over);
    }

    public static Factor One { get; } = new(1);

    public bool IsOne => _times == _over;

    public double Value => Of(1.0);

    public decimal Of(decimal number) => IsOne ? number : number * _times / _over;

    public double Of(double number) => IsOne ? number : number * (double)_times / (double)_over;
}
