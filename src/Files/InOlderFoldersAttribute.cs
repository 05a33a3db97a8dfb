namespace BidLab.Markets.Files;

/// <summary>
/// The value that a key takes in a run folder written before the key existed, so that the folder keeps its results. The
/// key must not be left null when a study is read, because every later folder has to spell it out.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InOlderFoldersAttribute(string value) : Attribute
{
    public string Value => value;
}
