using System.Text;

namespace BidLab.Markets.Files;

/// <summary>A run folder cannot be written. This stops the study, whereas the failure of one run does not.</summary>
internal sealed class StorageException(string path, Exception cause) : IOException(
    $"{path}: cannot be written: {cause.Message.TrimEnd('.')}. What was saved before is intact. "
    + "Free some space or fix the permissions, then go on with --resume.",
    cause);

/// <summary>Writes a file whole or not at all, so that a crash or a full disk leaves the old content.</summary>
internal static class AtomicFile
{
    public const string TemporarySuffix = ".partial";

    public static void WriteText(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] content) => Write(path, stream => stream.Write(content));

    /// <param name="path">The file. Its folder is created if need be.</param>
    /// <param name="write">Writes the content.</param>
    /// <param name="backup">Where the old content goes, if it is to be kept.</param>
    public static void Write(string path, Action<Stream> write, string? backup = null)
    {
        var temporary = path + TemporarySuffix;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (backup is not null && File.Exists(path))
            {
                File.Move(path, backup, overwrite: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Discard(temporary);
            throw new StorageException(path, error);
        }
    }

    private static void Discard(string temporary)
    {
        try
        {
            File.Delete(temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Nothing reads a partial file, and the next write replaces it.
        }
    }
}
