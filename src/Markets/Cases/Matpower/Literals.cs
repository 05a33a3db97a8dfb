using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Matpower;

/// <summary>Reads what stands between square brackets or braces.</summary>
internal static class Literals
{
    public static Matrix Matrix(Scanner scanner, Expressions expressions)
    {
        var cells = new List<double>();
        var lines = new List<int>();
        var columns = 0;
        scanner.Expect("[");
        while (StartsRow(scanner, "]"))
        {
            var (place, cellsBefore) = (scanner.Place, cells.Count);
            foreach (var element in Row(scanner, expressions, "]"))
            {
                cells.AddRange(expressions.Numbers(element) is { Rows: <= 1 } numbers
                    ? numbers.Cells
                    : throw scanner.Unsupported("a matrix is built from other matrices"));
            }

            var width = cells.Count - cellsBefore;
            if (lines.Count > 0 && width != columns)
            {
                throw new InputException(
                    place, $"this row has {width} numbers, but the rows above it have {columns}. Make them equal.");
            }

            if (lines.Count == Limits.MatpowerRows)
            {
                throw new InputException(place, $"a matrix has over {Limits.MatpowerRows} rows. Reduce the network.");
            }

            columns = width;
            lines.Add(place.Line);
        }

        return new Matrix(lines.Count, columns, [.. cells]) { RowLines = lines };
    }

    /// <summary>The first entry of each row of a cell array, which is where MATPOWER keeps names and fuels.</summary>
    public static Texts Cells(Scanner scanner, Expressions expressions)
    {
        var items = new List<string>();
        scanner.Expect("{");
        while (StartsRow(scanner, "}"))
        {
            items.Add(Row(scanner, expressions, "}").ToList() is [Texts { Items: [var text] }, ..] ? text : "");
        }

        return new Texts(items);
    }

    private static bool StartsRow(Scanner scanner, string closer)
    {
        while (scanner.Current.Kind == TokenKind.EndOfLine || scanner.Current.Is(";"))
        {
            scanner.Take();
        }

        return scanner.Current.Kind == TokenKind.EndOfFile
            ? throw new InputException(scanner.Place, $"the file ends before a closing '{closer}'. Is it complete?")
            : !scanner.TakeIf(closer);
    }

    private static IEnumerable<Value> Row(Scanner scanner, Expressions expressions, string closer)
    {
        bool EndsRow() => scanner.Current.Kind is TokenKind.EndOfLine or TokenKind.EndOfFile
            || scanner.Current.Is(";")
            || scanner.Current.Is(closer);

        while (!EndsRow())
        {
            var element = expressions.Read();
            expressions.Spend(element is Matrix matrix ? matrix.Cells.Length : 1);
            if (!scanner.TakeIf(",") && !scanner.Current.SpaceBefore && !EndsRow())
            {
                throw scanner.Unexpected("a space or a comma");
            }

            yield return element;
        }
    }
}
