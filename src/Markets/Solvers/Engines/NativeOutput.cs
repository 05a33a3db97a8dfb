using System.Runtime.InteropServices;

namespace BidLab.Markets.Solvers.Engines;

/// <summary>
/// Drops what native code prints while it lasts. The HiGHS in OR-Tools 9.15 prints a debugging line whenever it repairs
/// a solution, whatever its options say, which would corrupt JSON on standard output. The C library's stream is given a
/// large buffer that is then thrown away; .NET writes past that stream, and is not affected.
/// </summary>
internal sealed class NativeOutput : IDisposable
{
    private const int BufferBytes = 1 << 23;
    private const int FullyBuffered = 0;
    private const int Unbuffered = 2;

    private static readonly Lock Gate = new();
    private static readonly CStream? Stream = CStream.Find();
    private static readonly Lazy<nint> Buffer = new(() => Marshal.AllocHGlobal(BufferBytes));
    private static int _holders;

    public NativeOutput()
    {
        lock (Gate)
        {
            if (_holders++ == 0)
            {
                Stream?.Flush(Stream.Handle);
                Stream?.SetBuffer(Stream.Handle, Buffer.Value, FullyBuffered, BufferBytes);
            }
        }
    }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate void StreamAction(nint stream);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate void SetStreamBuffer(nint stream, nint buffer, int mode, nuint size);

    /// <summary>True on Linux and macOS.</summary>
    public static bool CanBeDropped => Stream is not null;

    public void Dispose()
    {
        lock (Gate)
        {
            Stream?.Purge(Stream.Handle);
            if (--_holders == 0)
            {
                Stream?.SetBuffer(Stream.Handle, 0, Unbuffered, 0);
            }
        }
    }

    private sealed record CStream(nint Handle, StreamAction Flush, StreamAction Purge, SetStreamBuffer SetBuffer)
    {
        public static CStream? Find()
        {
            var (stdout, purge) = OperatingSystem.IsMacOS() ? ("__stdoutp", "fpurge") : ("stdout", "__fpurge");
            var addresses = Array.ConvertAll([stdout, "fflush", purge, "setvbuf"], Address);
            return addresses.Contains(0) ? null : new CStream(
                Marshal.ReadIntPtr(addresses[0]),
                Marshal.GetDelegateForFunctionPointer<StreamAction>(addresses[1]),
                Marshal.GetDelegateForFunctionPointer<StreamAction>(addresses[2]),
                Marshal.GetDelegateForFunctionPointer<SetStreamBuffer>(addresses[3]));
        }

        private static nint Address(string name) =>
            NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out var address) ? address : 0;
    }
}
