using System.Text.RegularExpressions;
using BidLab.Markets.Files.Tables;

namespace BidLab.Markets.Settlement.Metered;

/// <summary>Reads columns in MW, MWh and money per MWh, converting exactly those whose header says kW or kWh.</summary>
internal static partial class Kilowatts
{
    private const decimal PerMegawatt = 1000;

    public static decimal[] Volumes(this TableColumn column) =>
        Convert(column, column.Decimals(), kilo => kilo / PerMegawatt);

    public static decimal?[] OptionalVolumes(this TableColumn column) =>
        Convert(column, column.OptionalDecimals(), kilo => kilo / PerMegawatt);

    public static decimal[] Prices(this TableColumn column) =>
        Convert(column, column.Decimals(), perKilo => perKilo * PerMegawatt);

    public static decimal?[] OptionalPrices(this TableColumn column) =>
        Convert(column, column.OptionalDecimals(), perKilo => perKilo * PerMegawatt);

    private static TCell[] Convert<TCell>(TableColumn column, TCell[] cells, Converter<TCell, TCell> convert) =>
        Unit().IsMatch(column.Name) ? Array.ConvertAll(cells, convert) : cells;

    [GeneratedRegex("(?<![a-z])kwh?(?![a-z])|千瓦", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
