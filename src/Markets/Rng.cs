using System.Numerics;

namespace BidLab.Markets;

/// <summary>
/// A seeded random source (xoshiro256**) whose state can be saved, so that a resumed run draws what an unbroken one
/// would. It is a <see cref="Random"/>, so Math.NET's distributions accept it.
/// </summary>
public sealed class Rng : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private readonly ulong[] _state = new ulong[4];

    /// <summary>Starts the stream of a seed.</summary>
    public Rng(long seed)
        : base(0)
    {
        Reseed(seed);
    }

    /// <summary>The seed of an independent stream, such as that of one episode of one run.</summary>
    public static long Derive(long seed, long stream) => (long)Mix(Mix((ulong)seed + GoldenGamma) + (ulong)stream);

    /// <summary>Restarts at the stream of a seed.</summary>
    public void Reseed(long seed)
    {
        for (var i = 0; i < _state.Length; i++)
        {
            _state[i] = Mix((ulong)seed + ((ulong)(i + 1) * GoldenGamma));
        }
    }

    /// <summary>A standard normal draw.</summary>
    public double NextGaussian() =>
        Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(2 * Math.PI * NextDouble());

    /// <inheritdoc/>
    public override double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <inheritdoc/>
    public override float NextSingle() => (NextBits() >> 40) * (1f / (1 << 24));

    /// <inheritdoc/>
    public override int Next() => Next(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)NextInt64(maxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    /// <inheritdoc/>
    public override long NextInt64() => NextInt64(long.MaxValue);

    /// <inheritdoc/>
    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    /// <inheritdoc/>
    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxValue, minValue);
        return minValue + (long)Math.BigMul(NextBits(), (ulong)(maxValue - minValue), out _);
    }

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    /// <inheritdoc/>
    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref var value in buffer)
        {
            value = (byte)NextBits();
        }
    }

    /// <summary>Writes the state.</summary>
    public void Save(BinaryWriter writer)
    {
        foreach (var word in _state)
        {
            writer.Write(word);
        }
    }

    /// <summary>Restores a state that <see cref="Save"/> wrote.</summary>
    public void Load(BinaryReader reader)
    {
        for (var i = 0; i < _state.Length; i++)
        {
            _state[i] = reader.ReadUInt64();
        }
    }

    /// <inheritdoc/>
    protected override double Sample() => NextDouble();

    private ulong NextBits()
    {
        var s = _state;
        var result = BitOperations.RotateLeft(s[1] * 5, 7) * 9;
        var shifted = s[1] << 17;
        s[2] ^= s[0];
        s[3] ^= s[1];
        s[1] ^= s[2];
        s[0] ^= s[3];
        s[2] ^= shifted;
        s[3] = BitOperations.RotateLeft(s[3], 45);
        return result;
    }

    // The SplitMix64 finaliser.
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
