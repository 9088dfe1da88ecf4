using System.Numerics;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Decodes one frame of FLAC (RFC 9639).</summary>
internal sealed class FlacFrame(int channels, int streamBits)
{
    private const int LeftAndSide = 8;
    private const int SideAndRight = 9;
    private const int MidAndSide = 10;

    private static readonly ushort[] Crc8 = CrcTable(0x0700);
    private static readonly ushort[] Crc16 = CrcTable(0x8005);
    private static readonly long[][] FixedPredictors = [[], [1], [-1, 2], [1, -3, 3], [-1, 4, -6, 4]];

    private long[] samples = [];
    private int bits;

    /// <summary>The samples in each channel.</summary>
    public int Length { get; private set; }

    /// <summary>Whether the bytes start with a frame's sync code.</summary>
    public static bool StartsAt(ReadOnlySpan<byte> bytes) => bytes is [0xFF, 0xF8 or 0xF9, ..];

    /// <summary>Returns the bytes that the frame took, or 0 if it is damaged or cut off.</summary>
    public int Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            FlacBits reader = new(bytes);
            int stereo = ReadHeader(ref reader, bytes);
            for (int channel = 0; channel < channels; channel++)
            {
                bool isSide = (stereo, channel) is (LeftAndSide or MidAndSide, 1) or (SideAndRight, 0);
                ReadSubframe(ref reader, samples.AsSpan(channel * Length, Length), bits + (isSide ? 1 : 0));
            }

            reader.Align();
            reader.Unsigned(16);
            Require(Checksum(Crc16, bytes[..reader.BytesRead]) == 0);
            UndoStereo(stereo);
            return reader.BytesRead;
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            return Length = 0;
        }
    }

    public void CopyTo(int first, int count, Span<float> interleaved)
    {
        float scale = 1f / (1L << (bits - 1));
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<long> source = samples.AsSpan((channel * Length) + first, count);
            for (int at = 0; at < source.Length; at++)
            {
                interleaved[(at * channels) + channel] = source[at] * scale;
            }
        }
    }

    private static void ReadSubframe(ref FlacBits reader, Span<long> block, int width)
    {
        int type = (int)reader.Unsigned(7), wasted = reader.Unsigned(1) == 0 ? 0 : reader.Unary() + 1;
        int stored = type switch { 0 => 1, 1 => block.Length, >= 8 and <= 12 => type - 8, >= 32 and < 64 => type - 31, _ => -1 };
        Require(stored >= 0 && stored <= block.Length && wasted < width);
        foreach (ref long sample in block[..stored])
        {
            sample = reader.Signed(width - wasted);
        }

        if (type == 0)
        {
            block.Fill(block[0]);
        }
        else if (type >= 8)
        {
            ReadPredicted(ref reader, block, stored, isFixed: type < 32);
        }

        foreach (ref long sample in wasted > 0 ? block : [])
        {
            sample <<= wasted;
        }
    }

    // Weights run from the oldest sample to the latest.
    private static void ReadPredicted(ref FlacBits reader, Span<long> block, int order, bool isFixed)
    {
        long[] weights = isFixed ? FixedPredictors[order] : new long[order];
        int precision = isFixed ? 0 : (int)reader.Unsigned(4) + 1, shift = isFixed ? 0 : (int)reader.Signed(5);
        for (int at = order - 1; !isFixed && at >= 0; at--)
        {
            weights[at] = reader.Signed(precision);
        }

        ReadResidual(ref reader, block, order);
        for (int at = order; at < block.Length; at++)
        {
            ReadOnlySpan<long> history = block.Slice(at - order, weights.Length);
            long prediction = 0;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                prediction += weights[tap] * history[tap];
            }

            block[at] += prediction >> shift;
        }
    }

    private static void ReadResidual(ref FlacBits reader, Span<long> block, int order)
    {
        int parameterBits = 4 + (int)reader.Unsigned(2), partitions = 1 << (int)reader.Unsigned(4), size = block.Length / partitions;
        Require(parameterBits <= 5 && size * partitions == block.Length && size >= order);
        for (int start = 0; start < block.Length; start += size)
        {
            int parameter = (int)reader.Unsigned(parameterBits);
            int rawBits = parameter == (1 << parameterBits) - 1 ? (int)reader.Unsigned(5) : -1;
            foreach (ref long residual in block[Math.Max(start, order)..(start + size)])
            {
                long folded = rawBits >= 0 ? 0 : ((long)reader.Unary() << parameter) | reader.Unsigned(parameter);
                residual = rawBits >= 0 ? reader.Signed(rawBits) : (folded >> 1) ^ -(folded & 1);
            }
        }
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }

    // The 8-bit sum is kept in the high byte, so that one routine serves both.
    private static ushort[] CrcTable(int polynomial) =>
        [.. Enumerable.Range(0, 256).Select(value => (ushort)Enumerable.Range(0, 8).Aggregate(value << 8, (sum, _) => (sum << 1) ^ ((sum & 0x8000) == 0 ? 0 : polynomial)))];

    private static int Checksum(ushort[] table, ReadOnlySpan<byte> bytes)
    {
        ushort sum = 0;
        foreach (byte value in bytes)
        {
            sum = (ushort)((sum << 8) ^ table[(sum >> 8) ^ value]);
        }

        return sum;
    }

    private int ReadHeader(ref FlacBits reader, ReadOnlySpan<byte> bytes)
    {
        reader.Unsigned(16);
        int sizeCode = (int)reader.Unsigned(4), rateCode = (int)reader.Unsigned(4), stereo = (int)reader.Unsigned(4);
        bits = (reader.Unsigned(4) >> 1) switch { 0 => streamBits, 1 => 8, 2 => 12, 4 => 16, 5 => 20, 6 => 24, 7 => 32, _ => 0 };

        // The frame's number is coded like UTF-8.
        reader.Unsigned(8 * Math.Max(0, BitOperations.LeadingZeroCount(~((uint)reader.Unsigned(8) << 24)) - 1));
        Length = sizeCode switch { 0 => 0, 1 => 192, <= 5 => 144 << sizeCode, <= 7 => (int)reader.Unsigned(8 * (sizeCode - 5)) + 1, _ => 1 << sizeCode };
        reader.Unsigned(8 + rateCode switch { 12 => 8, 13 or 14 => 16, _ => 0 });
        Require(Checksum(Crc8, bytes[..reader.BytesRead]) == 0 && bits > 0 && Length > 0 && stereo <= MidAndSide && channels == (stereo < LeftAndSide ? stereo + 1 : 2));
        samples = samples.Length < channels * Length ? new long[channels * Length] : samples;
        return stereo;
    }

    private void UndoStereo(int stereo)
    {
        for (int at = 0; stereo >= LeftAndSide && at < Length; at++)
        {
            long first = samples[at], second = samples[Length + at], twiceMid = (first << 1) | (second & 1);
            (samples[at], samples[Length + at]) = stereo switch
            {
                LeftAndSide => (first, first - second),
                SideAndRight => (first + second, second),
                _ => ((twiceMid + second) >> 1, (twiceMid - second) >> 1),
            };
        }
    }
}
