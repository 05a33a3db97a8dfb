namespace BidLab.Markets.Files;

/// <summary>A setting that can be written in several shapes, such as a number or a list, and so reads itself.</summary>
internal interface IBindable<out TSelf>
    where TSelf : IBindable<TSelf>
{
    /// <summary>The types whose written forms it accepts, for the JSON Schema.</summary>
    static abstract IReadOnlyList<Type> Shapes { get; }

    /// <summary>Reads the value, or throws an <see cref="InputException"/>.</summary>
    static abstract TSelf Bind(Node node, string key);
}
