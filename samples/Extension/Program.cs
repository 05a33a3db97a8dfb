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
    var metrics = runs.SelectMany(run => run.Evaluation?.Metrics ?? [], (run, metric) => (run.Variant, metric.Metric.Key, metric.Value));
    foreach (var group in metrics.Where(metric => metric.Value is not null).GroupBy(m => (m.Variant, m.Key), m => m.Value!.Value))
    {
        var mean = group.Average();
        var deviation = Math.Sqrt(group.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, group.Count() - 1));
        Console.WriteLine($"{group.Key.Variant} {group.Key.Key}: mean {mean:g4}, standard deviation {deviation:g3}, {group.Count()} seeds");
    }

    return runs.All(run => run.Failure is null) ? 0 : 1;
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
