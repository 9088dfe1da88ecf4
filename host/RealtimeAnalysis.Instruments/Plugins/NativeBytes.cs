using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>
/// A growing stream for a plugin's state. It is native because a sampler's state can be large, and is read again and
/// again while its editor is open.
/// </summary>
internal sealed unsafe class NativeBytes : IDisposable
{
    public const int MostBytes = 1 << 30;

    private byte* bytes;
    private int capacity;

    public int Length { get; private set; }

    public int Position { get; set; }

    public Span<byte> Span => new(bytes, Length);

    /// <summary>Enough of a hash to tell whether a state has changed.</summary>
    public ulong Fingerprint => FingerprintOf(Span);

    public static ulong FingerprintOf(ReadOnlySpan<byte> data)
    {
        // FNV-1a. .NET's own hashes need OpenSSL or differ from run to run.
        ulong hash = 0xCBF29CE484222325;
        foreach (byte each in data)
        {
            hash = (hash ^ each) * 0x100000001B3;
        }

        return hash;
    }

    public void Clear() => (Length, Position) = (0, 0);

    public void Set(ReadOnlySpan<byte> data)
    {
        Clear();
        TryWrite(data);
        Position = 0;
    }

    /// <summary>False past <see cref="MostBytes"/>.</summary>
    public bool TryWrite(ReadOnlySpan<byte> data)
    {
        if (!TryExtend((long)Position + data.Length))
        {
            return false;
        }

        data.CopyTo(Span[Position..]);
        Position += data.Length;
        return true;
    }

    /// <summary>Makes it at least so long, with zeros.</summary>
    public bool TryExtend(long length)
    {
        if (length > MostBytes)
        {
            return false;
        }

        if (length > capacity)
        {
            capacity = (int)Math.Min(2 * length, MostBytes);
            bytes = (byte*)NativeMemory.Realloc(bytes, (nuint)capacity);
        }

        int oldLength = Length;
        Length = Math.Max(Length, (int)length);
        Span[oldLength..].Clear();
        return true;
    }

    public int Read(Span<byte> target)
    {
        int count = Math.Clamp(Length - Position, 0, target.Length);
        Span.Slice(Math.Min(Position, Length), count).CopyTo(target);
        Position += count;
        return count;
    }

    public void Dispose()
    {
        NativeMemory.Free(bytes);
        bytes = null;
        (capacity, Length) = (0, 0);
    }
}
