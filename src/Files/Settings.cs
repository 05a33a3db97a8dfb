namespace BidLab.Markets.Files;

/// <summary>
/// A block of keys in a case or experiment file. Each public <c>init</c> property is a key, written in snake case.
/// <c>required</c> makes it mandatory, <c>[Range]</c> bounds it, and <c>[Description]</c> documents it.
/// </summary>
public abstract record Settings
{
    /// <summary>Where the block was written, for error messages.</summary>
    public Place Place { get; internal set; }

    /// <summary>Some of its keys could not be read, so it is not worth checking further.</summary>
    internal bool IsFaulty { get; set; }
}
