using TorchSharp;
using static TorchSharp.torch;

namespace BidLab.Agents.Neural;

/// <summary>
/// The only safe way to hand Torch a number. TorchSharp turns a number into a native scalar that it frees in a
/// finaliser, but does not keep it alive during the call, so a collection on another thread can free it in mid-use.
/// These are held until the thread next opens a scope.
/// </summary>
internal static class Scalars
{
    [ThreadStatic]
    private static List<Scalar>? _held;

    public static Scalar Of(double value)
    {
        Scalar scalar = value;
        (_held ??= []).Add(scalar);
        return scalar;
    }

    /// <summary>Frees the scalars that this thread has made. Torch keeps its own copies for gradients.</summary>
    public static void Release()
    {
        _held?.ForEach(scalar => scalar.Dispose());
        _held?.Clear();
    }

    // TorchSharp's own forms of these make a scalar inside.
    public static Tensor Plus(this Tensor first, Tensor second) => first.add(second, Of(1));

    public static Tensor AddInPlace(this Tensor first, Tensor second) => first.add_(second, Of(1));

    public static Tensor Plus(this Tensor first, double second) => first.add(Of(second), Of(1));

    public static Tensor Squared(this Tensor values) => values.pow(Of(2));

    /// <summary>How far each value lies outside [-1, 1], with its sign. The nearest point counts as fixed.</summary>
    public static Tensor BeyondOne(this Tensor values) => values.sub(values.detach().clamp(Of(-1), Of(1)));
}
