using System.Reflection;
using System.Reflection.Emit;
using BidLab.Agents.Neural;
using TorchSharp;

namespace BidLab.Tests.Neural;

/// <summary>
/// A scalar that TorchSharp makes for itself can be freed in the middle of the call that uses it, and only now and
/// then. So this reads the compiled code for any way to make one, other than through <see cref="Scalars"/>.
/// </summary>
public class ScalarLifetimeTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance
        | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Fact]
    public void No_agent_passes_Torch_a_scalar_that_nothing_holds()
    {
        var faults =
            from type in typeof(Scalars).Assembly.GetTypes()
            where type != typeof(Scalars)
            from method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))
            from called in Calls(method)
            where MakesScalar(called, [])
            select $"{type.Name}.{method.Name} calls {called}";

        Assert.False(faults.Any(), string.Join("\n", faults.Distinct()));
    }

    [Fact]
    public void The_search_sees_a_scalar_made_inside_TorchSharp() =>
        Assert.True(MakesScalar(typeof(torch.Tensor).GetMethod("add", [typeof(torch.Tensor)]), []));

    private static bool MakesScalar(MethodBase method, HashSet<MethodBase> seen) =>
        method.Module == typeof(Scalar).Module
        && seen.Add(method)
        && (method is ConstructorInfo && method.DeclaringType == typeof(Scalar)
            || Calls(method).Any(called => MakesScalar(called, seen)));

    private static IEnumerable<MethodBase> Calls(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        short[] calls = [OpCodes.Call.Value, OpCodes.Callvirt.Value, OpCodes.Newobj.Value];
        return Enumerable.Range(0, Math.Max(0, code.Length - 4))
            .Where(at => calls.Contains(code[at]) && code[at + 4] is 0x06 or 0x0A or 0x2B)
            .Select(at => Resolve(method.Module, BitConverter.ToInt32(code, at + 1)))
            .OfType<MethodBase>();
    }

    // Bytes that only look like a call, and calls that need type arguments, resolve to nothing.
    private static MethodBase Resolve(Module module, int token)
    {
        try
        {
            return module.ResolveMethod(token);
        }
        catch (Exception error) when (error is ArgumentException or BadImageFormatException)
        {
            return null;
        }
    }
}
