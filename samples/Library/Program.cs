using BidLab.Markets;
using Library;

var programs = new OrderedDictionary<string, Action>
{
    ["clear"] = Clear.Run,
    ["settle"] = Settle.Run,
    ["step"] = Step.Run,
    ["gap"] = Gap.Run,
    ["solve"] = Solve.Run,
    ["train"] = Train.Run,
    ["own-market"] = OwnMarket.Run,
};
if (args.Except(programs.Keys).Any())
{
    Console.Error.WriteLine($"Usage: Library [{string.Join(" | ", programs.Keys)}]...");
    return 2;
}

try
{
    foreach (var name in args.Length > 0 ? args : [.. programs.Keys])
    {
        Console.WriteLine($"== {name}");
        programs[name]();
    }

    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
