using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace BidLab.Agents.Neural;

/// <summary>Loads libtorch and TorchSharp's native bridge on systems where they do not load as shipped.</summary>
internal static class TorchLoader
{
    private const string Bridge = "libLibTorchSharp.so";

    // Each comes after those that it needs. On macOS, libtorch_cpu asks for libomp at Homebrew's path, and does not
    // search its own folder for libc10. A library that is already loaded answers to the name that is asked for.
    private static readonly string[] Libraries = OperatingSystem.IsMacOS()
        ? ["libomp.dylib", "libc10.dylib", "libtorch_cpu.dylib", "libtorch.dylib", "libLibTorchSharp.dylib"]
        : ["libc10.so", "libtorch_cpu.so", "libtorch.so"];

    /// <summary>Must run before TorchSharp is first touched.</summary>
    /// <exception cref="DllNotFoundException">The system lacks something, which the message names.</exception>
    public static void Load()
    {
        foreach (var library in Libraries.Select(Find).OfType<string>())
        {
            NativeLibrary.Load(library);
        }

        if (OperatingSystem.IsLinux() && Find(Bridge) is { } bridge && !NativeLibrary.TryLoad(bridge, out _))
        {
            LoadCopy(ForGcc11(File.ReadAllBytes(bridge)));
        }
    }

    /// <summary>
    /// Fits the bridge to the libstdc++ of GCC 11, which RHEL 9 has. It asks for two later versions. Nothing calls the
    /// one symbol of 3.4.32, which Debian 12 lacks too. The one of 3.4.30 is condition_variable::wait, whose earlier
    /// version differs only in that a waiting thread cannot be cancelled.
    /// </summary>
    public static byte[] ForGcc11(byte[] bridge)
    {
        var versions = new SymbolVersions(bridge);
        versions.Waive("GLIBCXX_3.4.30");
        versions.Waive("GLIBCXX_3.4.32");
        return bridge;
    }

    private static string? Find(string library) =>
        (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(AppContext.BaseDirectory)
            .Select(folder => Path.Combine(folder, library))
            .FirstOrDefault(File.Exists);

    private static void LoadCopy(byte[] image)
    {
        try
        {
            NativeLibrary.Load(Store(image, CacheFolder()));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or DllNotFoundException)
        {
            // Compute nodes often have no usable home folder. A loaded library outlives its file.
            var scratch = Directory.CreateTempSubdirectory("bidlab-");
            try
            {
                NativeLibrary.Load(Store(image, scratch.FullName));
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        }
    }

    private static string CacheFolder()
    {
        var cache = Environment.GetEnvironmentVariable("XDG_CACHE_HOME");
        if (string.IsNullOrEmpty(cache))
        {
            cache = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
        }

        return Path.IsPathRooted(cache)
            ? Path.Combine(cache, "bidlab")
            : throw new DirectoryNotFoundException("The user has no cache folder.");
    }

    // Written under another name and then renamed, because other processes may be loading the same file.
    private static string Store(byte[] image, string cache)
    {
        var folder = Path.Combine(cache, Convert.ToHexStringLower(SHA256.HashData(image))[..16]);
        var path = Path.Combine(folder, Bridge);
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(image))
        {
            Directory.CreateDirectory(folder);
            var draft = Path.Combine(folder, Path.GetRandomFileName());
            File.WriteAllBytes(draft, image);
            File.Move(draft, path, overwrite: true);
        }

        return path;
    }
}
