using System.Buffers;
using System.Numerics;
using System.Text;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>
/// One column of a <see cref="Table"/>. Each reader takes the whole column, since one cell may show how the others
/// are written, and refuses all its bad cells at once.
/// </summary>
internal sealed class TableColumn(Table table, string name, int position)
{
    // Cells lie end to end as UTF-8, which takes a quarter of the memory that strings would.
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly List<int> _ends = [];

    public Table Table => table;

    public string Name => name;

    /// <summary>The unit in its name, whether that is in brackets, and the rest of the name.</summary>
    public required (Unit? Unit, bool IsBracketed, string Label) NameParts { get; init; }

    /// <summary>Its unit in the row of units.</summary>
    public Unit? UnitBelow { get; init; }

    public Unit? OwnUnit => UnitBelow ?? NameParts.Unit;

    /// <summary>Where its name stands.</summary>
    public Place Place => table.Place with { Column = position + 1 };

    /// <summary>A cell as it is written, without the spaces around it.</summary>
    public string this[int row] =>
        Encoding.UTF8.GetString(_bytes.WrittenSpan[(row == 0 ? 0 : _ends[row - 1]).._ends[row]]);

    public IEnumerable<string> Cells => Enumerable.Range(0, _ends.Count).Select(row => this[row]);

    public void Add(string cell)
    {
        Encoding.UTF8.GetBytes(cell, _bytes);
        _ends.Add(_bytes.WrittenCount);
    }

    public Place PlaceOf(int row) => table.PlaceOf(row) with { Column = position + 1 };

    /// <summary>The start of a message about a cell: its row, its column and what it holds.</summary>
    public string Describe(int row) =>
        $"row {PlaceOf(row).Line}, column '{Name}' is " + this[row] switch
        {
            "" => "blank",
            { Length: > 60 } text => $"'{text[..60]}...'",
            var text => $"'{text}'",
        };

    /// <summary>Every cell, equal ones sharing a string. A blank is refused unless allowed.</summary>
    public string[] Texts(bool allowBlank = false)
    {
        var cells = Coded.Of(_ends.Count, row => this[row]);
        var problems = new Problems();
        var texts = new string[_ends.Count];
        for (var row = 0; row < texts.Length && !problems.IsFull; row++)
        {
            texts[row] = cells[row];
            if (texts[row].Length == 0 && !allowBlank)
            {
                problems.Add(PlaceOf(row), $"{Describe(row)}. Fill it in.");
            }
        }

        problems.ThrowIfAny();
        return texts;
    }

    /// <summary>Every cell as a number. A blank is refused.</summary>
    public double[] Numbers() => Parse<double, double>(allowBlank: false, number => number);

    /// <summary>Every cell as a number, or null where it is blank or says that the value is missing.</summary>
    public double?[] OptionalNumbers() => Parse<double, double?>(allowBlank: true, number => number);

    /// <summary>Every cell as an exact decimal, for money. A blank is refused.</summary>
    public decimal[] Decimals() => Parse<decimal, decimal>(allowBlank: false, number => number);

    public decimal?[] OptionalDecimals() => Parse<decimal, decimal?>(allowBlank: true, number => number);

    public static bool IsMissing(string text) =>
        text.ToUpperInvariant()
            is "" or "-" or "--" or "NA" or "N.A." or "N/A" or "#N/A" or "N/E" or "NAN" or "NULL" or "NONE";

    private TCell[] Parse<T, TCell>(bool allowBlank, Func<T, TCell> toCell)
        where T : struct, INumber<T>
    {
        var mark = DecimalMarks.Of(this, table);
        var largest = T.CreateChecked(Limits.Magnitude);
        var problems = new Problems();
        var numbers = new TCell[_ends.Count];
        for (var row = 0; row < numbers.Length && !problems.IsFull; row++)
        {
            var text = this[row];
            if ((table.IsWorkbook && NumberText.TryParseStored(text, out T number))
                || NumberText.TryParse(text, mark, out number))
            {
                numbers[row] = toCell(number);
                if (T.Abs(number) > largest)
                {
                    problems.Add(PlaceOf(row), $"{Describe(row)}, beyond the limit of {Limits.Magnitude:0e0}.");
                }
            }
            else if (!allowBlank || !IsMissing(text))
            {
                problems.Add(PlaceOf(row), Describe(row) + (NumberText.IsNumber(text)
                    ? $", but the decimal mark is taken to be a {SettingKey.Word(mark)}. Correct it, or set decimal."
                    : ", but must be a number. Write one, such as 0 or 12.5."));
            }
        }

        problems.ThrowIfAny();
        return numbers;
    }
}
