using System.Text.RegularExpressions;

namespace BidLab.Tests.Api;

public partial class SampleTests
{
    // The sample is built and run, so what the manual takes from it is known to work.
    [Fact]
    public void EveryLineOfCodeInTheManualIsInTheSample()
    {
        var sample = Directory.GetFiles(Path.Combine(SharedData.Repository, "samples", "Library"), "*.cs")
            .SelectMany(File.ReadLines)
            .Select(line => line.Trim())
            .Append("")
            .ToHashSet();
        var manual = File.ReadAllText(Path.Combine(SharedData.Repository, "docs", "library.md"));
        var shown = CodeBlock().Matches(manual).SelectMany(block => block.Groups[1].Value.Split('\n')).ToList();

        Assert.NotEmpty(shown);
        Assert.All(shown, line => Assert.Contains(line.Trim(), sample));
    }

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
