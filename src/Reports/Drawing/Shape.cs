using BidLab.Reports.Content;

namespace BidLab.Reports.Drawing;

internal enum ShapeKind
{
    Band,
    Fill,
    Line,
    Whisker,
    Dots,
}

/// <summary>
/// A piece of a series, in the units of the data. A category's X is its place in the list of categories.
/// </summary>
internal sealed record Shape(Series Series, ShapeKind Kind, IReadOnlyList<(double X, double Y)> Points);
