using System.Diagnostics;
using BidLab.Cli;

namespace BidLab.Tests.Training;

/// <summary>What a call of the <c>bidlab</c> command gave.</summary>
internal sealed record Call(int Code, string Out, string Error)
{
    public static Call InProcess(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var code = CommandLine.Run(args, new Terminal(output, error));
        return new Call(code, output.ToString(), error.ToString());
    }

    public static Process Start(string folder, params string[] args) => Process.Start(
        new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "bidlab"), args)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    public static Call Finish(Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.WaitForExit();
            return new Call(process.ExitCode, output.Result, error.Result);
        }
    }
}
