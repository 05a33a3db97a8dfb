namespace BidLab.Markets.Cases.Matpower;

/// <summary>Translates a row of <c>gencost</c> into the keys of a generator.</summary>
internal static class MatpowerCosts
{
    public static (string, object?)[] Keys(MatrixRow cost, string generator)
    {
        InputException Fault(string message) => new(cost.Place, $"the cost of generator {generator} {message}");

        var (model, count, numbers) = (cost["MODEL"], cost["NCOST"], cost.From("COST"));
        var isPiecewise = model == Columns.Numbers["PW_LINEAR"];
        if (!isPiecewise && model != Columns.Numbers["POLYNOMIAL"])
        {
            throw Fault($"has model {model}. Use 1 for piecewise linear or 2 for polynomial.");
        }

        var needed = isPiecewise ? 2 * count : count;
        if (!double.IsInteger(count) || count < 0 || needed > numbers.Length)
        {
            throw Fault($"has NCOST {count}, but {numbers.Length} numbers follow it. Correct one or the other.");
        }

        numbers = numbers[..(int)needed];
        (string, object?)[] switching = [("startup_cost", cost["STARTUP"]), ("shutdown_cost", cost["SHUTDOWN"])];
        if (isPiecewise)
        {
            return [.. switching, ("cost_points", numbers.Chunk(2))];
        }

        if (numbers.SkipLast(3).Any(coefficient => coefficient != 0))
        {
            throw Fault("is a polynomial of degree 3 or more. Give a quadratic or a piecewise linear cost.");
        }

        // cost = c2 q^2 + c1 q + c0, so marginal cost = c1 + 2 c2 q.
        double[] c = [0, 0, 0, .. numbers];
        return [.. switching, ("no_load_cost", c[^1]), ("marginal_cost", c[^2]), ("marginal_cost_slope", 2 * c[^3])];
    }
}
