namespace BidLab.Markets.Files;

/// <summary>
/// The value that a key takes in a run folder written before the key existed, so that the folder keeps its results. The
/// key's default must not be null, because every later folder has to spell it out.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InOlderFoldersAttribute(string value) : Attribute
{
    public string Value => value;
}
