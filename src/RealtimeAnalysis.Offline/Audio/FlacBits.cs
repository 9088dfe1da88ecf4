using System.Buffers.Binary;
using System.Numerics;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Reads bits, highest first. Past the end it throws <see cref="EndOfStreamException"/>.</summary>
internal ref struct FlacBits(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int position;

    public readonly int BytesRead => (position + 7) >> 3;

    /// <summary>Up to 56 bits.</summary>
    public long Unsigned(int count) => count == 0 ? 0 : (long)(Take(count) >> (64 - count));

    public long Signed(int count) => count == 0 ? 0 : (long)Take(count) >> (64 - count);

    /// <summary>Counts zeros, and passes the one after them.</summary>
    public int Unary()
    {
        for (int zeros = 0; ; zeros += 56)
        {
            int run = BitOperations.LeadingZeroCount(Take(0));
            position += Math.Min(run + 1, 56);
            if (run < 56)
            {
                return zeros + run;
            }
        }
    }

    public void Align() => position = BytesRead << 3;

    private ulong Take(int count)
    {
        ulong word = (position >> 3) + 8 <= bytes.Length ? BinaryPrimitives.ReadUInt64BigEndian(bytes[(position >> 3)..]) : Tail(count);
        word <<= position & 7;
        position += count;
        return word;
    }

    private readonly ulong Tail(int count)
    {
        if (position + Math.Max(count, 1) > 8 * bytes.Length)
        {
            throw new EndOfStreamException();
        }

        Span<byte> padded = stackalloc byte[8];
        bytes[(position >> 3)..].CopyTo(padded);
        return BinaryPrimitives.ReadUInt64BigEndian(padded);
    }
}
