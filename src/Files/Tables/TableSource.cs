namespace BidLab.Markets.Files.Tables;

/// <summary>A setting that names a table: a bare path, or a block with <c>file</c> and how to read it.</summary>
internal sealed record TableSource(TableSettings Settings) : IBindable<TableSource>
{
    public static IReadOnlyList<Type> Shapes => [typeof(string), typeof(TableSettings)];

    public static TableSource Bind(Node node, string key) => new(node is MapNode
        ? Binder.Bind<TableSettings>(node, key)
        : new TableSettings { File = FilePath.Bind(node, key), Place = node.Place });

    /// <inheritdoc cref="Table.Read"/>
    public Table Read(Inputs inputs, params string[] expectedColumns) =>
        Table.Read(Settings, inputs, expectedColumns).Filtered();

    public override string ToString() => Settings.File.Text;
}
