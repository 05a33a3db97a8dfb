namespace BidLab.Benchmarks;

/// <summary>
/// One group of measurements. Every class that implements this is run, by name or with all the others.
/// </summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>Measures, and yields one line of results per row.</summary>
    IEnumerable<string> Run();
}
