using System.CommandLine;

namespace BidLab.Cli;

/// <summary>
/// One subcommand. Its action returns an <see cref="ExitCode"/>, and lets <see cref="CommandLine"/> report what it
/// throws. Building the command must be cheap, because every command is built on every start.
/// </summary>
internal interface ICommand
{
    Command Create(Terminal terminal);
}
