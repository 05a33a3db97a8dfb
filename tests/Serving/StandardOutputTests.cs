using System.Diagnostics;
using System.Text.Json.Nodes;
using BidLab.Tests.Training;

namespace BidLab.Tests.Serving;

public class StandardOutputTests
{
    // These offers make HiGHS repair a solution, and print a line about it. The command would pass that on to standard
    // error, so its absence there shows that a program which only uses the library is spared it too.
    [Fact]
    public void Serving_a_market_whose_solver_prints_gives_only_JSON()
    {
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", "{case: thirty-bus-commitment, market: commitment}");
        var process = Process.Start(Command("serve", study));
        process.StandardInput.WriteLine("""{"op": "reset", "seed": 0}""");
        process.StandardInput.WriteLine("""{"op": "step", "actions": [[2.5], [2.3], [1.3], [0.8], [1.5], [1.2]]}""");
        process.StandardInput.Close();

        var call = Call.Finish(process);

        var replies = call.Out.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)).ToList();
        Assert.Equal(3, replies.Count);
        Assert.Equal(6, replies[2]["rewards"].AsArray().Count);
        Assert.DoesNotContain("Highs", call.Error);
    }

    [Fact]
    public void Whatever_else_is_printed_in_the_process_goes_to_standard_error()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no file descriptors to turn.");
        var command = Command("clear", "three-bus", "--json");
        command.Environment["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location;

        var call = Call.Finish(Process.Start(command));

        Assert.NotNull(JsonNode.Parse(call.Out)["periods"]);
        Assert.Contains("to the console", call.Error);
        Assert.Contains("to the descriptor", call.Error);
    }

    [Fact]
    public void Results_take_their_place_among_others_in_a_shared_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        using var folder = new TempFolder();
        const string Script = """(echo before; "$0" clear three-bus --json; echo after) > "$1" """;

        Call.Finish(Process.Start(Redirected("sh", "-c", Script, Command().FileName, folder.PathOf("all.txt"))));

        var lines = File.ReadAllLines(folder.PathOf("all.txt"));
        Assert.Equal(("before", "after"), (lines[0], lines[^1]));
        Assert.NotNull(JsonNode.Parse(string.Concat(lines[1..^1]))["periods"]);
    }

    private static ProcessStartInfo Command(params string[] args) =>
        Redirected(Path.Combine(AppContext.BaseDirectory, "bidlab"), args);

    private static ProcessStartInfo Redirected(string program, params string[] args) => new(program, args)
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };
}
