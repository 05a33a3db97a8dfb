using BidLab.Markets.Files;

namespace BidLab.Cli;

/// <summary>
/// Where a command writes: results to <paramref name="Out"/>, and all else to <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    /// <summary>The stream under <see cref="Out"/>, for results that are not written as text.</summary>
    public Stream OutBytes { get; init; } = Stream.Null;

    /// <summary>Whether a person is watching, so that a line of progress can be rewritten in place.</summary>
    public bool IsInteractive { get; init; }

    public void Notices(IEnumerable<string> notices)
    {
        foreach (var notice in notices)
        {
            Error.WriteLine($"notice: {notice}");
        }
    }

    public void Notices(Inputs inputs) => Notices(inputs.Notices);
}
