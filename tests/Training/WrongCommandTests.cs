namespace BidLab.Tests.Training;

public sealed class WrongCommandTests : IDisposable
{
    private const string Case = "generators: [{marginal_cost: 20, max_mw: 300}]\nloads: [{mw: 100}]\n";

    private readonly TempFolder _folder = new();

    public WrongCommandTests()
    {
        _folder.Write("my case.yaml", Case);
        _folder.Write("study.yaml", "case: my case.yaml\nagents: truthful\nseeds: 1");
    }

    [Theory]
    [InlineData("run", "my case.yaml", "clear")]
    [InlineData("equilibrium", "my case.yaml", "clear")]
    [InlineData("serve", "my case.yaml", "clear")]
    [InlineData("run", "three-bus", "clear")]
    [InlineData("run", "samples/tutorial/grid.m", "clear")]
    [InlineData("clear", "study.yaml", "run")]
    [InlineData("evaluate", "study.yaml", "run")]
    [InlineData("report", "study.yaml", "run")]
    [InlineData("clear", "settlement-designs", "run")]
    [InlineData("clear", "samples/settle/settle.yaml", "settle")]
    [InlineData("run", "samples/settle/settle.yaml", "settle")]
    [InlineData("clear", "tests/Fixtures/format-1/truthful", "report")]
    public void A_file_of_another_kind_gets_one_line_with_the_right_command(string wrong, string name, string right)
    {
        var source = name.Contains('/') ? Path.Combine(SharedData.Repository, name)
            : Path.HasExtension(name) ? _folder.PathOf(name)
            : name;

        var call = Call.InProcess(wrong, source);

        Assert.Equal((2, ""), (call.Code, call.Out));
        var advice = Assert.Single(call.Error.TrimEnd().Split('\n')).Split(": bidlab ")[1];
        Assert.Equal(source.Contains(' ') ? $"{right} '{source}'" : $"{right} {source}", advice);
    }

    [Theory]
    [InlineData("clear", Case + "seeds: 3", "unknown key 'seeds'")]
    [InlineData("run", "case: three-bus\nseeds: 1\nloads: []", "unknown key 'loads'")]
    [InlineData("clear", "generatrs: []", "Did you mean 'generators'?")]
    public void A_stray_key_is_reported_as_such(string command, string text, string message) =>
        Assert.Contains(message, Call.InProcess(command, _folder.Write("odd.yaml", text)).Error);

    public void Dispose() => _folder.Dispose();
}
