using System.Runtime.InteropServices;

namespace BidLab.Cli;

/// <summary>Spares the process the destructors of libtorch, which unregister thousands of operators in turn.</summary>
internal static class QuickExit
{
    /// <summary>
    /// Call it last. After the runtime has shut down, glibc calls the latest handler first, with the exit code.
    /// </summary>
    public static unsafe void Arrange()
    {
        if (NativeLibrary.TryLoad("libc.so.6", out var libc) && NativeLibrary.TryGetExport(libc, "on_exit", out var at))
        {
            ((delegate* unmanaged<nint, nint, int>)at)(NativeLibrary.GetExport(libc, "_exit"), 0);
        }
    }
}
