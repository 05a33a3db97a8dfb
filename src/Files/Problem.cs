namespace BidLab.Markets.Files;

/// <summary>One fault in the input. The message gives the cause and the remedy.</summary>
internal sealed record Problem(Place Place, string Message)
{
    public override string ToString() => Place.File is null ? Message : $"{Place}: {Message}";
}
