using BidLab.Markets.Files;

namespace BidLab.Markets;

/// <summary>Input that cannot be used. The message has one line per problem, each with its place and remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports one problem.</summary>
    public InputException(Place place, string message)
        : this([new Problem(place, message)])
    {
    }

    internal InputException(IReadOnlyList<Problem> problems)
        : base(string.Join('\n', problems))
    {
        Problems = problems;
    }

    internal IReadOnlyList<Problem> Problems { get; }
}
