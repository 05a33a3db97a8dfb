using System.Globalization;
using System.Text.RegularExpressions;

namespace BidLab.Markets.Files.Units;

/// <summary>Reads units as people write them: kW, [MWh], ct/kWh, $/MWHr, kWh/15min, 万千瓦时 or %.</summary>
internal static partial class UnitText
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const int Longest = 300;

    // TW is Taiwan and WP a heat pump, so neither is a unit.
    private const string Watts =
        @"(?<many>万|亿|(thousand|million|tsd\.?|mio\.?|[x×] ?1,?000|10\^[36]) ?)?"
        + @"((?<prefix>[kmg] ?|t(?=wh)|kilo|mega|giga|tera|千|兆|吉)?(watts?|w|瓦)"
        + @"(?<hours>[ ·.*-]?(hours?|hrs?|h|小?时))?((?<=[kmg]wh?)_?(el|e|p|ac|dc))?|(?<kwh>度))";

    private const string Cents = "(us ?|euro ?|eur ?)?(cts?|c|¢|cents?)|€ ?ct|c€|p|pence|öre|øre|ore|rp|snt|分";

    private const string Currencies =
        @"[a-z]{0,3}[$€£¥￥₹₩]|元|人民币|euros?|dollars?|yuan|rmb|kr|rs|zł"
        + "|eur|usd|gbp|cny|chf|aud|cad|nzd|jpy|inr|krw|brl|mxn|zar|dkk|nok|sek|pln|czk|huf|ron|bgn|try|sgd";

    private const string Money = $"((?<cents>{Cents})|(?<sums>[k千万])?({Currencies}))";
    private const string Per = "([ _]?/[ _]?|[ _](per|pro|je)[ _]|每)";
    private const string PriceWords = "(price|tariff?|cost|rate|strike|lb?mp|preis|prix|价格?)";

    /// <summary>The unit that is the whole of a text, such as a cell in a row of units.</summary>
    public static Unit? Parse(string written)
    {
        var text = PlainText.Of(written).Trim(' ', '(', ')', '[', ']');
        text = text.StartsWith("in ", StringComparison.OrdinalIgnoreCase) ? text[3..] : text;
        if (text.Length is 0 or > Longest)
        {
            return null;
        }

        if (Share().Match(text) is { Success: true } share)
        {
            return new Unit(text, Dimension.Share, share.Groups["percent"].Success ? 0.01m : 1);
        }

        if (Volume().Match(text) is { Success: true } volume)
        {
            return VolumeOf(volume);
        }

        if (Other().IsMatch(text))
        {
            return new Unit(text, Dimension.Other);
        }

        return Price().Match(text) is { Success: true } price ? PriceOf(price)
            : Currency().Match(text) is { Success: true } money ? new Unit(text, Dimension.Money, MoneyOf(money))
            : null;
    }

    /// <summary>The unit in a column's name: "Load [kW] - DE", load_kw, "Energy in kWh" or price_eur_mwh.</summary>
    public static Unit? InName(string name) => Split(name).Unit;

    /// <summary>A name's unit, if it has one, whether that stands in brackets, and the rest of the name.</summary>
    public static (Unit? Unit, bool IsBracketed, string Label) Split(string name)
    {
        var text = PlainText.Of(name).Replace('【', '[').Replace('】', ']');
        if (text.Length > Longest || text.All(letter => letter is (>= '0' and <= '9') or '.' or ',' or '-'))
        {
            return (null, false, name);
        }

        // The last unit in brackets is the one, as in "Wind (100 MW) [%]".
        foreach (var bracket in Brackets().Matches(text).Reverse())
        {
            var inside = bracket.Groups["inside"].Value;
            var last = InWords(inside).Unit is { IsHint: false } word && !inside.StartsWith('%') ? word : null;
            if ((Parse(inside) ?? last ?? InProse(inside).FirstOrDefault()) is { } unit)
            {
                return (AsPrice(unit, text[..bracket.Index]), true, text[..bracket.Index]);
            }
        }

        var (found, label) = InWords(Brackets().Replace(text, " "));
        var rating = found is null ? InWords(text).Unit : null;
        return (rating is null ? found : rating with { IsHint = true, IsRating = true }, false, label);
    }

    /// <summary>The units that a line of prose names, leaving out quantities such as 500 kW.</summary>
    public static IEnumerable<Unit> InProse(string line) => line.Length > Longest
        ? []
        : Word().Matches(PlainText.Of(line))
            .Where(word => !word.Groups["number"].Success && !IsAlsoAName(word.Groups["unit"].Value))
            .Select(word => Parse(word.Groups["unit"].Value))
            .OfType<Unit>();

    // Before other words, KW is a Kraftwerk, W is the west, and Watts Bar and 瓦房店 are places.
    private static bool IsAlsoAName(string word) => word is "KW" or "W" or "w" or "Watt" or "Watts" or "瓦";

    private static (Unit? Unit, string Label) InWords(string text)
    {
        foreach (var word in Word().Matches(text).Reverse())
        {
            var written = word.Groups["unit"];
            var (before, after) = (text[..written.Index], text[(written.Index + written.Length)..]);
            var isLast = !after.Any(char.IsLetterOrDigit);
            var isName = !isLast && IsAlsoAName(written.Value) && (written.Value != "KW" || after.Any(char.IsLower));
            if (!isName && Parse(written.Value) is { } unit)
            {
                var isHint = !isLast || word.Groups["number"].Success;
                return (AsPrice(unit, before) with { IsHint = isHint }, TrailingIn().Replace(before, "") + after);
            }
        }

        return (null, text);
    }

    // "Price (kWh)" and tariff_per_kwh are per kWh.
    private static Unit AsPrice(Unit unit, string before) =>
        unit.Dimension == Dimension.Energy && PriceBefore().IsMatch(before)
            ? new Unit($"money per {unit.Text}", Dimension.Price, 1 / unit.Size)
            : unit;

    private static Unit VolumeOf(Match match)
    {
        var (size, isEnergy) = WattsOf(match);
        if (!isEnergy || !match.Groups["time"].Success)
        {
            return new Unit(match.Value, isEnergy ? Dimension.Energy : Dimension.Power, size);
        }

        var count = match.Groups["count"] is { Success: true } digits
            ? decimal.Parse(digits.Value, CultureInfo.InvariantCulture)
            : 1;
        var minutes = count * char.ToLowerInvariant(match.Groups["time"].Value[0]) switch
        {
            'm' => 1,
            'h' => 60,
            _ => 24 * 60,
        };
        return new Unit(match.Value, Dimension.Power, size * 60 / minutes);
    }

    // Money per MW is a price of capacity, unless it is also per hour.
    private static Unit PriceOf(Match match) =>
        WattsOf(match) is var (size, isEnergy) && isEnergy != match.Groups["hourly"].Success
            ? new Unit(match.Value, Dimension.Price, MoneyOf(match) / size)
            : new Unit(match.Value, Dimension.Other);

    private static decimal MoneyOf(Match match) => match.Groups["cents"].Success
        ? 0.01m
        : Multiple(match.Groups["sums"].Value);

    private static decimal Multiple(string word) => word.Trim().ToLowerInvariant() switch
    {
        "" => 1,
        "万" => 10_000,
        "亿" => 100_000_000,
        ['m', ..] or "10^6" => 1_000_000,
        _ => 1000,
    };

    // Headers are often in lower case, so mw is a megawatt.
    private static (decimal Size, bool IsEnergy) WattsOf(Match match)
    {
        var isKwh = match.Groups["kwh"].Success;
        var size = (isKwh ? "k" : match.Groups["prefix"].Value.ToLowerInvariant()) switch
        {
            "" => 0.000_001m,
            ['k' or '千', ..] => 0.001m,
            ['m' or '兆', ..] => 1m,
            ['g' or '吉', ..] => 1000m,
            _ => 1_000_000m,
        };
        return (size * Multiple(match.Groups["many"].Value), isKwh || match.Groups["hours"].Success);
    }

    [GeneratedRegex(@"^((?<percent>%|percent|pct|prozent)|p\.? ?u\.?|per unit|(?<of>[kmg]?w) ?/ ?\k<of>p?)$", Options)]
    private static partial Regex Share();

    [GeneratedRegex(
        $"^{Watts}({Per}((?<count>[1-9][0-9]{{0,2}})? ?(?<time>min(utes?)?|h(ours?|r)?|d(ay)?)|interval|period))?$",
        Options)]
    private static partial Regex Volume();

    // Within brackets, any three letters are a currency.
    [GeneratedRegex($@"^(({Money}|[a-z]{{3}})\.?({Per}|[ _])|/|(money )?per[ _]){Watts}(?<hourly> ?/ ?h)?$", Options)]
    private static partial Regex Price();

    // Alone, the shortest signs are more likely places, such as CT for Connecticut.
    [GeneratedRegex($"^(?!(c|p|(?-i:CT)|kr|rs|rp|ore|分)$){Money}$", Options)]
    private static partial Regex Currency();

    [GeneratedRegex(
        @"^([kmg]var?h?|varh?|kv|hz|[°º] ?[cf]|℃|m/s|km/h|mph|[kmgt]j|(mm)?btu|k?wh?/m\^?[2²]"
        + $@"|(t|kg|g|lbs?|tons?|tonnes?|gj|(mm)?btu) ?(co[2₂](eq?)?)?/{Watts}|{Watts}/(a|y|yr|year|month)"
        + $"|{Money}/(t|tco2|tonne|gj|mmbtu|{Watts}[ /-](a|y|yr|year|month|day)))$",
        Options)]
    private static partial Regex Other();

    [GeneratedRegex(@"[(\[](?<inside>[^()\[\]]*)[)\]]", Options)]
    private static partial Regex Brackets();

    // A unit among other words. In loadKW, the change of case marks where it starts.
    [GeneratedRegex(
        @"(?<number>(?<![a-z0-9_])[0-9][0-9.,]* ?)?((?<![a-z])|(?-i:(?<=[a-z]{2})(?=[KMG]W)))"
        + $@"(?<unit>({Money}({Per}|[ _]))?(?!度){Watts}(/[0-9]* ?(min|h|d|day|a|year|m[2²]|[km]wp?))?"
        + $"|{Money}{Per}度|%|(?<=_)(pct|percent|pu|[km]var)$)(?![a-z0-9])",
        Options)]
    private static partial Regex Word();

    [GeneratedRegex($"({PriceWords}|(?<![a-z])(per|pro|je))[ _/]*$", Options)]
    private static partial Regex PriceBefore();

    [GeneratedRegex("(?<![a-z])(in|per|pro|je)[ _]*$", Options)]
    private static partial Regex TrailingIn();
}
