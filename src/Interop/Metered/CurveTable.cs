using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>The volumes, and perhaps the strikes, of contracts that change from interval to interval.</summary>
internal sealed class CurveTable
{
    private readonly string[] _contracts;
    private readonly Rounding _rounding;
    private readonly IntervalRows _rows;
    private readonly decimal[] _mwh;
    private readonly TableColumn? _strikeColumn;
    private readonly decimal?[]? _strikes;

    public CurveTable(Sheet sheet, string[] contracts, Intervals intervals, Rounding rounding)
    {
        (_contracts, _rounding) = (contracts, rounding);
        var (column, problems) = (sheet.Column("contract"), new Problems());
        _rows = problems.Try(
            () => IntervalRows.Of(sheet.Table, column, Sheet.Lookup(column, contracts, "contracts"), intervals))!;
        _mwh = problems.Try(() => sheet.Amounts(sheet.Column("mwh"), Measure.Mwh, _rows?.Step ?? intervals.Step))!;
        _strikeColumn = sheet.Find("strike");
        _strikes = _strikeColumn is null
            ? null
            : problems.Try(() => sheet.OptionalAmounts(_strikeColumn, Measure.PricePerMwh));
        problems.ThrowIfAny();
    }

    /// <summary>A contract's curve over some intervals, or null if it has no rows.</summary>
    public (decimal[] Mwh, decimal[]? Strikes)? Of(int contract, int first, int end)
    {
        if (!_rows.Has(contract))
        {
            return null;
        }

        var cover = _rows.Find(contract, $"the contract '{_contracts[contract]}'", first, end);
        return (cover.Energy(row => _mwh[row], _rounding), Strikes(cover));
    }

    private decimal[]? Strikes(IntervalRows.Cover cover)
    {
        var blanks = Array.FindAll(cover.Rows, row => _strikes?[row] is null);
        if (blanks.Length == cover.Rows.Length)
        {
            return null;
        }

        return blanks is [var blank, ..]
            ? throw new InputException(
                _strikeColumn!.PlaceOf(blank),
                $"{_strikeColumn.Describe(blank)}, unlike the contract's other rows. Fill it in.")
            : cover.Prices(row => _strikes![row]!.Value, row => _mwh[row], _rounding);
    }
}
