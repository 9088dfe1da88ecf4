using System.Buffers.Binary;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Walks the pages of an Ogg file (RFC 3533), and passes over those that fail their checksum.</summary>
internal sealed class OggPages(Stream stream)
{
    private const int HeaderBytes = 27;

    // Past this, the file is not music with a few faults, and searching it would take long.
    private const int MostFalseStarts = 2000;

    private static readonly uint[] Crc = [.. Enumerable.Range(0, 256).Select(value => Enumerable.Range(0, 8).Aggregate((uint)value << 24, (sum, _) => (sum << 1) ^ ((sum >> 31) * 0x04C11DB7)))];

    private readonly byte[] page = new byte[HeaderBytes + 255 + (255 * 255)];
    private int length;
    private int falseStarts;

    /// <summary>Whether the first segment belongs to a packet that began on an earlier page.</summary>
    public bool IsContinued => (page[5] & 1) != 0;

    public bool IsFirst => (page[5] & 2) != 0;

    public bool IsLast => (page[5] & 4) != 0;

    /// <summary>For audio, the frames that are complete by the end of this page.</summary>
    public long Granule => BinaryPrimitives.ReadInt64LittleEndian(page.AsSpan(6));

    public int Serial => BinaryPrimitives.ReadInt32LittleEndian(page.AsSpan(14));

    public int Sequence => BinaryPrimitives.ReadInt32LittleEndian(page.AsSpan(18));

    /// <summary>A size below 255 ends a packet.</summary>
    public ReadOnlySpan<byte> SegmentSizes => page.AsSpan(HeaderBytes, page[HeaderBytes - 1]);

    public ReadOnlySpan<byte> Body => page.AsSpan((HeaderBytes + SegmentSizes.Length)..length);

    public bool MoveNext()
    {
        for (; falseStarts < MostFalseStarts && FindCapture(); falseStarts++)
        {
            long afterCapture = stream.Position;
            length = 4;
            if (Append(HeaderBytes - 4) && Append(page[HeaderBytes - 1]) && Append(SegmentSizes.ToArray().Sum(size => size)) && IsIntact())
            {
                return true;
            }

            stream.Position = afterCapture;
        }

        return false;
    }

    private bool FindCapture()
    {
        ReadOnlySpan<byte> capture = "OggS"u8;
        capture.CopyTo(page);
        for (int matched = 0, next; (next = stream.ReadByte()) >= 0;)
        {
            matched = next == capture[matched] ? matched + 1 : next == capture[0] ? 1 : 0;
            if (matched == capture.Length)
            {
                return true;
            }
        }

        return false;
    }

    private bool Append(int count)
    {
        length += count;
        return stream.ReadAtLeast(page.AsSpan(length - count, count), count, throwOnEndOfStream: false) == count;
    }

    private bool IsIntact()
    {
        Span<byte> field = page.AsSpan(22, 4);
        uint claimed = BinaryPrimitives.ReadUInt32LittleEndian(field), sum = 0;
        field.Clear();
        foreach (byte value in page.AsSpan(0, length))
        {
            sum = (sum << 8) ^ Crc[(sum >> 24) ^ value];
        }

        return sum == claimed;
    }
}
