using System.Globalization;
using System.Text.Json.Nodes;
using BidLab.Cli;
using CsvHelper;

namespace BidLab.Tests.Commitment;

/// <summary>A copy of the sample settlement, which a test changes and then settles.</summary>
internal sealed class SettleBench : IDisposable
{
    private readonly TempFolder _folder = new();
    private int _runs;

    public SettleBench()
    {
        foreach (var file in Directory.GetFiles(Path.Combine(SharedData.Repository, "samples", "settle")))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }
    }

    /// <summary>The folder of the last statements.</summary>
    public string Out => PathOf($"out/{_runs}");

    public string Errors { get; private set; }

    public string PathOf(string name) => _folder.PathOf(name);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public void Write(string name, params IEnumerable<string> lines) => _folder.Write(name, string.Join('\n', lines));

    public void Replace(string name, string old, string text)
    {
        Assert.Contains(old, Read(name));
        Write(name, Read(name).Replace(old, text));
    }

    /// <summary>What each party and fund receives.</summary>
    public Dictionary<string, decimal> Settle(params string[] arguments)
    {
        var (code, output) = Run(arguments);
        Assert.True(code == 0, Errors);
        var json = JsonNode.Parse(output);
        return json["parties"].AsArray().Concat(json["funds"].AsArray())
            .ToDictionary(account => (string)account["name"], account => (decimal)account["total"]);
    }

    /// <summary>The errors of a settlement that is refused as bad input, and writes nothing.</summary>
    public string Refusal(params string[] arguments)
    {
        Assert.Equal(2, Run(arguments).Code);
        Assert.False(Directory.Exists(Out));
        return Errors;
    }

    /// <summary>The rows of a file among the last statements.</summary>
    public List<Dictionary<string, string>> Rows(string file)
    {
        using var csv = new CsvReader(new StreamReader(Path.Combine(Out, file)), CultureInfo.InvariantCulture);
        var rows = csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>();
        return [.. rows.Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    public void Dispose() => _folder.Dispose();

    private (int Code, string Output) Run(string[] arguments)
    {
        _runs++;
        var (output, errors) = (new StringWriter(), new StringWriter());
        var code = CommandLine.Run(
            ["settle", _folder.Root, "--json", "--out", Out, .. arguments], new Terminal(output, errors));
        Errors = errors.ToString();
        return (code, output.ToString());
    }
}
