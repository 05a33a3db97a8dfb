using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>Reads numbers as spreadsheets write them: 1,234.5, 1.234,5, 1 234,5, (12), 12 € or 45%.</summary>
internal static partial class NumberText
{
    public static bool IsNumber(string text) =>
        TryParse<double>(text, DecimalMark.Point, out _) || TryParse<double>(text, DecimalMark.Comma, out _);

    /// <summary>Whether a cell gives one number with a decimal point and another with a decimal comma.</summary>
    public static bool IsAmbiguous(string text) =>
        TryParse<double>(text, DecimalMark.Point, out var point)
        && TryParse<double>(text, DecimalMark.Comma, out var comma)
        && point != comma;

    /// <summary>The decimal mark, if a cell is a number with only one of them.</summary>
    public static DecimalMark? MarkShownBy(string text) =>
        (TryParse<double>(text, DecimalMark.Point, out _), TryParse<double>(text, DecimalMark.Comma, out _)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => null,
        };

    public static bool TryParse<T>(string text, DecimalMark mark, out T number)
        where T : struct, INumber<T>
    {
        if ((mark == DecimalMark.Point || !text.Contains('.')) && TryParsePlain(text, out number))
        {
            return true;
        }

        number = T.Zero;
        var plain = PlainText.Of(text).Trim(' ', '\'', '$', '€', '£', '¥', '￥', '元');
        var (digits, isNegative) = plain switch
        {
            ['(', .. var inner, ')'] => (inner, true),
            ['-', .. var rest] => (rest, true),
            [.. var rest, '-'] => (rest, true),
            _ => (plain.TrimStart('+'), false),
        };
        var isPercent = digits.EndsWith('%');
        digits = digits[..^(isPercent ? 1 : 0)].Trim(' ', '$', '€', '£', '¥', '￥');
        var pointed = mark == DecimalMark.Point ? digits : digits.Replace('.', ' ').Replace(',', '.');
        if (!Grouped().IsMatch(pointed)
            || !TryParsePlain(pointed.Replace(",", "").Replace(" ", "").Replace("'", ""), out number))
        {
            return false;
        }

        number = isNegative ? -number : number;
        number = isPercent ? number / T.CreateChecked(100) : number;
        return true;
    }

    /// <summary>A true number of a workbook, which has a % where the sheet shows one.</summary>
    public static bool TryParseStored<T>(string text, out T number)
        where T : struct, INumber<T>
    {
        var isNumber = TryParsePlain(text.TrimEnd('%'), out number);
        number = text.EndsWith('%') ? number / T.CreateChecked(100) : number;
        return isNumber;
    }

    public static bool TryParsePlain<T>(string text, out T number)
        where T : struct, INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && T.IsFinite(number);

    // Digits are grouped in threes, or in twos before the last three as in India.
    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})"
        + @"(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?$")]
    private static partial Regex Grouped();
}
