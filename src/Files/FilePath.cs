namespace BidLab.Markets.Files;

/// <summary>A path as written in a file, which is relative to that file.</summary>
internal sealed record FilePath(string Text, Place Place) : IBindable<FilePath>
{
    public static IReadOnlyList<Type> Shapes => [typeof(string)];

    /// <summary>The path from the working directory, which is also the base of a path given as an option.</summary>
    public string Resolved
    {
        get
        {
            var folder = File.Exists(Place.File) ? Path.GetDirectoryName(Place.File) ?? "" : "";
            var path = Path.Combine(folder, Text);

            // The file that names it may have been written on Windows.
            return Text.Contains('\\') && !Path.Exists(path) ? Path.Combine(folder, Text.Replace('\\', '/')) : path;
        }
    }

    public static FilePath Bind(Node node, string key) => new(Binder.Bind<string>(node, key), node.Place);

    public override string ToString() => Text;
}
