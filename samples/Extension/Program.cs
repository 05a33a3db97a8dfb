using BidLab.Markets;
using Extension;

if (args is not [var experiment, var folder, .. var overrides])
{
    Console.Error.WriteLine("Usage: Extension EXPERIMENT FOLDER [KEY.PATH=VALUE]...");
    return 2;
}

try
{
    var runs = ExtendedLab.Create().Load(experiment, overrides).Run(folder);
    var groups =
        from run in runs
        from metric in run.Evaluation?.Metrics ?? []
        where metric.Value is not null
        group metric.Value!.Value by (run.Variant, metric.Metric.Key);
    foreach (var group in groups)
    {
        var mean = group.Average();
        var deviation = Math.Sqrt(group.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, group.Count() - 1));
        var (variant, key) = group.Key;
        Console.WriteLine($"{variant} {key}: mean {mean:g4}, standard deviation {deviation:g3}, {group.Count()} seeds");
    }

    return runs.All(run => run.Failure is null) ? 0 : 1;
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
