using System.Runtime.InteropServices;

namespace BidLab.Cli;

/// <summary>
/// The standard output with which the process began, kept for results alone. It writes with the system's own call, as a
/// FileStream keeps a position of its own and would overwrite what others add to the same file.
/// </summary>
internal sealed partial class ResultStream(int descriptor) : Stream
{
    private const int StandardOutput = 1;
    private const int StandardError = 2;
    private const int Interrupted = 4;
    private const int BrokenPipe = 32;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    private static int WouldBlock => OperatingSystem.IsMacOS() ? 35 : 11;

    /// <summary>
    /// Returns the only way to standard output. Whatever a library prints from here on goes to standard error; on
    /// Windows, only what it prints through the console class.
    /// </summary>
    public static Stream TakeStandardOutput()
    {
        // The console remembers its first answer, by which help is wrapped for a terminal and not for a file.
        _ = Console.IsOutputRedirected;
        Console.SetOut(Console.Error);
        return !OperatingSystem.IsWindows()
            && Duplicate(StandardOutput) is >= 0 and var kept
            && Duplicate(StandardError, onto: StandardOutput) >= 0
            ? new ResultStream(kept)
            : Console.OpenStandardOutput();
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            var written = (int)WriteSome(descriptor, buffer, (nuint)buffer.Length);
            var error = Marshal.GetLastPInvokeError();
            if (written >= 0)
            {
                buffer = buffer[written..];
            }
            else if (error == BrokenPipe)
            {
                // A reader that has seen enough, such as head, is no failure.
                return;
            }
            else if (error == WouldBlock || error == Interrupted)
            {
                Thread.Sleep(1);
            }
            else
            {
                throw new IOException($"the results cannot be written: {Marshal.GetPInvokeErrorMessage(error)}.");
            }
        }
    }

    public override void Flush()
    {
        // Nothing is held back.
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int descriptor, int onto);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteSome(int descriptor, ReadOnlySpan<byte> bytes, nuint count);
}
