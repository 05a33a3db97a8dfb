using System.Runtime.InteropServices;

namespace BidLab.Markets.Solvers.Native;

/// <summary>
/// Drops what C code prints while it lasts. The HiGHS in OR-Tools 9.15 prints a debugging line whenever it repairs a
/// solution, whatever its options say. The C library's <c>stdout</c>, a plain variable in glibc and on macOS, is
/// pointed at the null device. The file descriptor is left alone, so the program around us can still print.
/// </summary>
internal sealed class NativeOutput : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly (nint Variable, nint NullDevice)? Streams = FindStreams();
    private static nint _original;
    private static int _holders;

    public NativeOutput()
    {
        lock (Gate)
        {
            if (_holders++ == 0 && Streams is var (variable, nullDevice))
            {
                _original = Marshal.ReadIntPtr(variable);
                Marshal.WriteIntPtr(variable, nullDevice);
            }
        }
    }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, CharSet = CharSet.Ansi)]
    private delegate nint OpenStream(string path, string mode);

    /// <summary>True on Linux and macOS.</summary>
    public static bool CanBeDropped => Streams is not null;

    public void Dispose()
    {
        lock (Gate)
        {
            if (--_holders == 0 && Streams is var (variable, _))
            {
                Marshal.WriteIntPtr(variable, _original);
            }
        }
    }

    private static (nint Variable, nint NullDevice)? FindStreams()
    {
        // In musl it is a constant.
        var isMusl = RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal);
        var (variable, open) = (Address(OperatingSystem.IsMacOS() ? "__stdoutp" : "stdout"), Address("fopen"));
        if (isMusl || variable == 0 || open == 0)
        {
            return null;
        }

        var nullDevice = Marshal.GetDelegateForFunctionPointer<OpenStream>(open)("/dev/null", "w");
        return nullDevice == 0 ? null : (variable, nullDevice);
    }

    private static nint Address(string name) =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out var address) ? address : 0;
}
