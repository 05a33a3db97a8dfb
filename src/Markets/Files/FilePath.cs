namespace BidLab.Markets.Files;

/// <summary>A path as written in a file, which is relative to that file.</summary>
internal sealed record FilePath(string Text, Place Place) : IBindable<FilePath>
{
    public static IReadOnlyList<Type> Shapes => [typeof(string)];

    /// <summary>The path from the working directory, which is also the base of a path given as an option.</summary>
    public string Resolved =>
        Path.Combine(File.Exists(Place.File) ? Path.GetDirectoryName(Place.File) ?? "" : "", Text);

    public static FilePath Bind(Node node, string key) => new(Binder.Bind<string>(node, key), node.Place);

    public override string ToString() => Text;
}
