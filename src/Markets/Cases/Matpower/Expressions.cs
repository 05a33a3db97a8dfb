using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Matpower;

/// <summary>Evaluates the arithmetic of case files: matrices, indexing, + - * / ^ and a few functions.</summary>
internal sealed class Expressions(Scanner scanner, IReadOnlyDictionary<string, Value> variables)
{
    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
    };

    private int _depth;
    private bool _inBrackets;
    private int? _lastIndex;
    private long _cellsMade;

    public static InputException TooManyNumbers(Place place) =>
        new(place, $"the file makes over {Limits.MatpowerNumbers} numbers. Reduce the case.");

    public Value Read()
    {
        var value = Product();
        while ((scanner.Current.Is("+") || scanner.Current.Is("-")) && !StartsNextElement())
        {
            value = Combine(value, scanner.Take().Text, Product());
        }

        return value;
    }

    /// <summary>The rest of a name with fields, such as <c>mpc.bus</c>.</summary>
    public string FullName(string first)
    {
        var parts = new List<string> { first };
        while (scanner.TakeIf("."))
        {
            parts.Add(scanner.TakeName());
        }

        return string.Join('.', parts);
    }

    public Value Variable(string name) => variables.GetValueOrDefault(name) ?? name switch
    {
        "Inf" or "inf" => Matrix.Scalar(double.PositiveInfinity),
        "NaN" or "nan" => Matrix.Scalar(double.NaN),
        "pi" => Matrix.Scalar(Math.PI),
        "end" when _lastIndex is { } last => Matrix.Scalar(last),
        _ => throw scanner.Unsupported($"'{name}' is not defined"),
    };

    /// <summary>
    /// Reads <c>(rows, columns)</c>, and gives the shape of that part and the positions of its cells.
    /// </summary>
    public (int Rows, int Columns, int[] Cells) Selection(Matrix matrix)
    {
        scanner.Expect("(");
        var rows = Subscript(matrix.Rows);
        scanner.Expect(",");
        var columns = Subscript(matrix.Columns);
        scanner.Expect(")");
        Spend((long)rows.Length * columns.Length);
        var cells = rows.SelectMany(row => columns.Select(column => (row * matrix.Columns) + column));
        return (rows.Length, columns.Length, [.. cells]);
    }

    public Matrix Numbers(Value value) => value as Matrix ?? throw scanner.Unsupported("text is used as a number");

    /// <summary>Counts numbers as they are made, so that a short file cannot ask for endless work.</summary>
    public void Spend(long cells)
    {
        _cellsMade += cells;
        if (_cellsMade > Limits.MatpowerNumbers)
        {
            throw TooManyNumbers(scanner.Place);
        }
    }

    private bool StartsNextElement() => _inBrackets && scanner.Current is { SpaceBefore: true, SpaceAfter: false };

    private Value Product()
    {
        var value = Signed(Power);
        while (scanner.Current is { Kind: TokenKind.Symbol, Text: "*" or "/" or ".*" or "./" })
        {
            value = Combine(value, scanner.Take().Text, Signed(Power));
        }

        return value;
    }

    private Value Signed(Func<Value> operand)
    {
        var isNegative = false;
        while (scanner.Current.Is("-") || scanner.Current.Is("+"))
        {
            isNegative ^= scanner.Take().Is("-");
        }

        return isNegative ? Combine(Matrix.Scalar(0), "-", operand()) : operand();
    }

    private Value Power()
    {
        var value = Operand();
        while (scanner.Current.Is("^") || scanner.Current.Is(".^"))
        {
            value = Combine(value, scanner.Take().Text, Signed(Operand));
        }

        return value;
    }

    private Value Operand() => scanner.Current switch
    {
        { Kind: TokenKind.Number } => Matrix.Scalar(scanner.Take().Number),
        { Kind: TokenKind.Text } => new Texts([scanner.Take().Text]),
        { Kind: TokenKind.Name } => Named(FullName(scanner.TakeName())),
        { Kind: TokenKind.Symbol, Text: "(" } => Parenthesised(),
        { Kind: TokenKind.Symbol, Text: "[" } => Nested(inBrackets: true, () => Literals.Matrix(scanner, this)),
        { Kind: TokenKind.Symbol, Text: "{" } => Nested(inBrackets: true, () => Literals.Cells(scanner, this)),
        _ => throw scanner.Unexpected("a value"),
    };

    private Value Parenthesised()
    {
        scanner.Expect("(");
        var value = Nested(inBrackets: false, Read);
        scanner.Expect(")");
        return value;
    }

    private Value Named(string name)
    {
        if (!variables.ContainsKey(name) && Functions.TryGetValue(name, out var function))
        {
            var argument = Numbers(Parenthesised());
            Spend(argument.Cells.Length);
            return argument.Map(function);
        }

        var value = Variable(name);
        if (!scanner.Current.Is("(") || (_inBrackets && scanner.Current.SpaceBefore))
        {
            return value;
        }

        var matrix = Numbers(value);
        var (rows, columns, cells) = Selection(matrix);
        return new Matrix(rows, columns, [.. cells.Select(cell => matrix.Cells[cell])]);
    }

    private int[] Subscript(int size)
    {
        if (scanner.TakeIf(":"))
        {
            return [.. Enumerable.Range(0, size)];
        }

        var first = Positions(size);
        if (!scanner.TakeIf(":"))
        {
            return first;
        }

        return (first, Positions(size)) is ([var from], [var to])
            ? [.. Enumerable.Range(from, Math.Max(0, to - from + 1))]
            : throw scanner.Unsupported("a range must run between two numbers");
    }

    private int[] Positions(int size)
    {
        var outer = _lastIndex;
        _lastIndex = size;
        var numbers = Numbers(Nested(inBrackets: false, Read)).Cells;
        _lastIndex = outer;
        Spend(numbers.Length);
        return numbers.All(number => double.IsInteger(number) && number >= 1 && number <= size)
            ? [.. numbers.Select(number => (int)number - 1)]
            : throw scanner.Unsupported($"an index is not a whole number from 1 to {size}");
    }

    private Value Nested(bool inBrackets, Func<Value> read)
    {
        if (++_depth > Limits.Depth)
        {
            throw scanner.Unsupported($"brackets are nested more than {Limits.Depth} deep");
        }

        var outer = _inBrackets;
        _inBrackets = inBrackets;
        var value = read();
        _inBrackets = outer;
        _depth--;
        return value;
    }

    private Matrix Combine(Value leftValue, string operation, Value rightValue)
    {
        var (left, right) = (Numbers(leftValue), Numbers(rightValue));
        var isCellByCell = operation switch
        {
            "*" => left.IsScalar || right.IsScalar,
            "/" => right.IsScalar,
            "^" => left.IsScalar && right.IsScalar,
            _ => left.IsScalar || right.IsScalar || (left.Rows, left.Columns) == (right.Rows, right.Columns),
        };
        if (!isCellByCell)
        {
            throw scanner.Unsupported($"'{operation}' joins matrices that cannot be combined cell by cell");
        }

        var shape = left.IsScalar ? right : left;
        Spend(shape.Cells.Length);
        var cells = new double[shape.Cells.Length];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (a, b) = (left.Broadcast(cell), right.Broadcast(cell));
            cells[cell] = operation[^1] switch
            {
                '+' => a + b,
                '-' => a - b,
                '*' => a * b,
                '/' => a / b,
                _ => Math.Pow(a, b),
            };
        }

        return shape with { Cells = cells };
    }
}
