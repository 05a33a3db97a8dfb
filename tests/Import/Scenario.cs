using BidLab.Cli;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Tests.Import;

/// <summary>A made-up scenario of another tool, and what importing it gives.</summary>
internal sealed class Scenario(string tool) : IDisposable
{
    private readonly TempFolder _folder = new();

    public string Errors { get; private set; }

    public void Write(string name, params string[] lines) => _folder.Write($"in/{name}", string.Join('\n', lines));

    public string Output(string name) => _folder.PathOf($"out/{name}");

    public int Import(params string[] options)
    {
        using var errors = new StringWriter();
        var code = CommandLine.Run(
            ["import", tool, _folder.PathOf("in"), "--out", _folder.PathOf("out"), .. options],
            new Terminal(TextWriter.Null, errors));
        Errors = errors.ToString();
        return code;
    }

    public Case ImportCase(string name = "case.yaml", params string[] options)
    {
        Assert.True(Import(options) == 0, Errors);
        return CaseReader.Read(new FilePath(Output(name), default), new Inputs());
    }

    public void Dispose() => _folder.Dispose();
}
