using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Training.Folders;

/// <summary>One process's claim to a folder. The system drops it when the process ends, however it ends.</summary>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".lock";

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static readonly int[] HeldByAnother = [11, 35, unchecked((int)0x80070020)];

    private readonly FileStream _file;

    private FolderLock(FileStream file)
    {
        _file = file;
    }

    public static FolderLock Take(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            var path = Path.Combine(folder, FileName);
            return new FolderLock(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
        }
        catch (IOException error) when (HeldByAnother.Contains(error.HResult))
        {
            throw new InputException(
                new Place(folder),
                "another process is using this folder. Wait for it to end, or choose another folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(folder, error);
        }
    }

    public void Dispose() => _file.Dispose();
}
