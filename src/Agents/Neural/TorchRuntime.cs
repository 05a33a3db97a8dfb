using System.Runtime.InteropServices;
using TorchSharp;

namespace BidLab.Agents.Neural;

/// <summary>
/// Starts Torch when it is first needed, and keeps each run's arithmetic on the thread that calls it.
/// </summary>
internal static class TorchRuntime
{
    private static readonly Lock Gate = new();
    private static bool _loaded;

    [ThreadStatic]
    private static bool _entered;

    private delegate int SetAllocatorOption(int option, int value);

    /// <summary>
    /// Readies the calling thread. Torch's thread count is held per thread, and with more than one it would split sums
    /// in a way that depends on the machine.
    /// </summary>
    public static void Enter()
    {
        if (_entered)
        {
            return;
        }

        lock (Gate)
        {
            if (!_loaded)
            {
                TorchLoader.Load();
                KeepFreedMemory();
                ChooseKernels();
                _loaded = true;
            }

            torch.set_num_threads(1);
        }

        _entered = true;
    }

    // glibc hands the large tensors of each update back to the system, and the next update faults them in again. With
    // many agents that costs more than the arithmetic.
    private static void KeepFreedMemory()
    {
        const int TrimThreshold = -1;
        const int MapThreshold = -3;
        if (NativeLibrary.TryLoad("libc.so.6", out var libc) && NativeLibrary.TryGetExport(libc, "mallopt", out var at))
        {
            var set = Marshal.GetDelegateForFunctionPointer<SetAllocatorOption>(at);
            set(TrimThreshold, 256 << 20);
            set(MapThreshold, 32 << 20);
        }
    }

    // MKL picks its kernels at their first call, and two threads that make that call at once can get different ones.
    private static void ChooseKernels()
    {
        torch.set_num_threads(1);
        using var scope = torch.NewDisposeScope();
        var ones = torch.ones(2, 32, 32);
        ones.bmm(ones).sqrt().log_softmax(2).exp();
    }
}
