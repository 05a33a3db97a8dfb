using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Cases.SeriesTables;

/// <summary>Brings a series to the unit of its key, or scales it as the user asks.</summary>
internal static class SeriesScaling
{
    private const string Remedy = ". To take it all the same, set unit, scale or normalise";

    /// <param name="values">The series.</param>
    /// <param name="settings">How it is to be read.</param>
    /// <param name="column">The column that it came from.</param>
    /// <param name="step">The time that one of the column's rows covers.</param>
    /// <param name="rows">The rows that it came from.</param>
    public static double[] Apply(
        double[] values, SeriesTableSettings settings, TableColumn column, TimeSpan step, IEnumerable<int> rows)
    {
        if (settings.Measure is { } measure)
        {
            values = Array.ConvertAll(values, Conversion(settings, measure, column, step, rows).Of);
        }

        var whole = settings.Normalise switch
        {
            Normalisation.Peak => values.Max(),
            Normalisation.Mean => values.Average(),
            _ => 1,
        };
        return whole > 0
            ? [.. values.Select(value => value / whole * (settings.Scale ?? 1))]
            : throw new InputException(
                settings.Place, $"the column '{column.Name}' is not positive. Remove normalise.");
    }

    private static Factor Conversion(
        SeriesTableSettings settings, Measure measure, TableColumn column, TimeSpan step, IEnumerable<int> rows)
    {
        if (settings.Normalise is not null)
        {
            return Factor.One;
        }

        if (settings.Unit is { } text)
        {
            return UnitText.Parse(text)?.To(measure, step) ?? throw new InputException(
                settings.Place, $"unit is '{text}', but must be {ColumnUnits.Wanted(measure, step)}. Correct it.");
        }

        if (settings.Scale is not { } scale)
        {
            return column.FactorTo(measure, step, rows, Remedy);
        }

        // A scale of 1 says that the header is wrong, and one that equals the factor is the conversion itself.
        var unit = column.OwnUnit;
        if (unit?.To(measure, step) is { IsOne: false } factor
            && scale != 1
            && Math.Abs((scale / factor.Value) - 1) > 1e-6)
        {
            column.Table.Inputs.Notice(
                column.Place,
                $"the column '{column.Name}' is scaled by {scale}, and not converted from {unit.Text}. "
                + $"To do both, add 'unit: {unit.Text}'.");
        }

        return Factor.One;
    }
}
