using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace BidLab.Agents.Neural;

/// <summary>
/// Loads TorchSharp's native bridge on systems such as Debian 12. The bridge asks libstdc++ for GLIBCXX_3.4.32 but
/// calls nothing of that version, so where it fails to load, a private copy that marks the version optional is used.
/// </summary>
internal static class TorchLoader
{
    private const string Bridge = "libLibTorchSharp.so";

    /// <summary>Must run before TorchSharp is first touched.</summary>
    public static void Load()
    {
        if (!OperatingSystem.IsLinux() || Find(Bridge) is not { } bridge)
        {
            return;
        }

        string[] libraries = ["libc10.so", "libtorch_cpu.so", "libtorch.so"];
        foreach (var library in libraries.Select(Find).OfType<string>())
        {
            NativeLibrary.Load(library);
        }

        if (!NativeLibrary.TryLoad(bridge, out _))
        {
            var image = File.ReadAllBytes(bridge);
            MakeVersionOptional(image, "GLIBCXX_3.4.32\0"u8);
            LoadCopy(image);
        }
    }

    private static string? Find(string library) =>
        (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(AppContext.BaseDirectory)
            .Select(folder => Path.Combine(folder, library))
            .FirstOrDefault(File.Exists);

    /// <summary>Sets VER_FLG_WEAK on one entry of the <c>.gnu.version_r</c> section of a 64-bit ELF image.</summary>
    private static void MakeVersionOptional(byte[] image, ReadOnlySpan<byte> version)
    {
        const int VersionNeedsSection = 0x6FFFFFFE;
        const byte WeakFlag = 2;
        int Half(int at) => BinaryPrimitives.ReadUInt16LittleEndian(image.AsSpan(at));
        int Word(int at) => BinaryPrimitives.ReadInt32LittleEndian(image.AsSpan(at));
        int Section(int index) => Word(0x28) + (index * Half(0x3A)); // e_shoff + index * e_shentsize

        var sections = Enumerable.Range(0, Half(0x3C)).Select(Section); // e_shnum
        foreach (var section in sections.Where(section => Word(section + 0x04) == VersionNeedsSection)) // sh_type
        {
            var names = Word(Section(Word(section + 0x28)) + 0x18); // sh_offset of sh_link
            var file = Word(section + 0x18); // sh_offset
            for (var files = Word(section + 0x2C); files > 0; files--, file += Word(file + 12)) // sh_info, vn_next
            {
                var entry = file + Word(file + 8); // vn_aux
                for (var left = Half(file + 2); left > 0; left--, entry += Word(entry + 12)) // vn_cnt, vna_next
                {
                    if (image.AsSpan(names + Word(entry + 8)).StartsWith(version)) // vna_name
                    {
                        image[entry + 4] |= WeakFlag; // vna_flags
                    }
                }
            }
        }
    }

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
