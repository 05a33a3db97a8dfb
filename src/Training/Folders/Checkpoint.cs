using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using BidLab.Training.Results;

namespace BidLab.Training.Folders;

/// <summary>
/// A run between two episodes. That is all of its state, because an episode depends only on its seed and its actions.
/// </summary>
/// <param name="Episode">The number of episodes trained.</param>
/// <param name="Curve">The points measured before that episode.</param>
/// <param name="Teams">What each team saved.</param>
internal sealed record Checkpoint(int Episode, IReadOnlyList<CurvePoint> Curve, IReadOnlyList<byte[]> Teams)
{
    // The file is: this mark, the format, the episode, the owner, the curve, the teams, and a SHA-256 of all that.
    private static ReadOnlySpan<byte> Mark => "BIDLABCP"u8;

    /// <summary>The episode that a file says it holds, unchecked, for showing progress; 0 if there is none.</summary>
    public static int PeekEpisode(string path)
    {
        try
        {
            using var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            Span<byte> head = stackalloc byte[Mark.Length + 8];
            file.ReadExactly(head);
            return Math.Max(0, BinaryPrimitives.ReadInt32LittleEndian(head[^4..]));
        }
        catch (IOException)
        {
            return 0;
        }
    }

    /// <exception cref="InvalidDataException">The file is damaged, or belongs to another run.</exception>
    public static Checkpoint Read(string path, string owner)
    {
        var bytes = File.ReadAllBytes(path);
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < Mark.Length || !bytes.AsSpan().StartsWith(Mark)
            || !bytes.AsSpan(length).SequenceEqual(SHA256.HashData(bytes.AsSpan(0, length))))
        {
            throw new InvalidDataException($"{path} is damaged.");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Mark.Length, length - Mark.Length));
        StoredJson.CheckFormat(path, reader.ReadInt32());
        var episode = reader.ReadInt32();
        if (reader.ReadString() != owner)
        {
            throw new InvalidDataException($"{path} belongs to another run.");
        }

        var curve = JsonSerializer.Deserialize<CurvePoint[]>(reader.ReadString(), StoredJson.Options)!;
        var teams = new byte[reader.ReadInt32()][];
        for (var team = 0; team < teams.Length; team++)
        {
            teams[team] = reader.ReadBytes(reader.ReadInt32());
        }

        return new Checkpoint(episode, curve, teams);
    }

    public void Write(Stream stream, string owner)
    {
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true)))
        {
            writer.Write(Mark);
            writer.Write(StoredJson.Format);
            writer.Write(Episode);
            writer.Write(owner);
            writer.Write(JsonSerializer.Serialize(Curve, StoredJson.Options));
            writer.Write(Teams.Count);
            foreach (var team in Teams)
            {
                writer.Write(team.Length);
                writer.Write(team);
            }
        }

        stream.Write(hash.Hash);
    }
}
