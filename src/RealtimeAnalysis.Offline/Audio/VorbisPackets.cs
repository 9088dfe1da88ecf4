using NVorbis;
using NVorbis.Contracts;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>
/// Feeds NVorbis the packets of one Vorbis stream. Its own container reader is not used: on a damaged file that
/// loops for ever, and allocates whatever a header claims. Here it sees no positions or tags, and only checked headers.
/// </summary>
/// <param name="pages">Standing on the stream's first page.</param>
internal sealed class VorbisPackets(OggPages pages) : NVorbis.Contracts.IPacketProvider
{
    // Only a tag with a picture is longer.
    private const int MostPacketBytes = 1 << 20;

    // Encoders use a few thousand in a book.
    private const long MostBookValues = 1 << 20;

    private readonly Queue<Packet> ready = [];
    private readonly List<byte> partial = [];
    private int? sequence;
    private int packetCount;
    private bool isHeadless;

    public bool CanSeek => false;

    public int StreamSerial { get; } = pages.Serial;

    /// <summary>The stream's length, once its last page has been read.</summary>
    public long? Frames { get; private set; }

    public bool HasGap { get; private set; }

    public IPacket? PeekNextPacket()
    {
        while (ready.Count == 0 && Frames is null && (sequence is null || pages.MoveNext()))
        {
            if (pages.Serial == StreamSerial)
            {
                SplitPage();
            }
        }

        return ready.TryPeek(out Packet? packet) ? packet : null;
    }

    public IPacket? GetNextPacket() => PeekNextPacket() is null ? null : ready.Dequeue();

    public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount) => throw new NotSupportedException();

    public long GetGranuleCount() => throw new NotSupportedException();

    // Follows section 3.2.1 of the Vorbis I specification, as far as is needed to know each book's size.
    private static void CheckBooks(Packet setup)
    {
        setup.SkipBits(56);
        for (long books = setup.Take(8) + 1, values = 0; books > 0; books--)
        {
            setup.Take(24);
            long dimensions = setup.Take(16), entries = setup.Take(24);
            values += dimensions * entries;
            if (dimensions == 0 || values > MostBookValues)
            {
                throw new InvalidDataException();
            }

            bool isOrdered = setup.Take(1) == 1, isSparse = setup.Take(isOrdered ? 5 : 1) == 1;
            for (long entry = 0; entry < entries;)
            {
                entry += isOrdered ? setup.Take(64 - (int)long.LeadingZeroCount(entries - entry)) : 1;
                setup.Take(isOrdered || (isSparse && setup.Take(1) == 0) ? 0 : 5);
            }

            if (setup.Take(4) is > 0 and long lookup)
            {
                setup.SkipBits(64);
                long bits = setup.Take(4) + 1, count = lookup == 1 ? (long)(Math.Pow(entries, 1.0 / dimensions) + 1e-9) : dimensions * entries;
                setup.SkipBits(1 + (int)(bits * count));
            }
        }
    }

    private void SplitPage()
    {
        if (sequence + 1 is int expected && pages.Sequence != expected)
        {
            (HasGap, isHeadless) = (true, pages.IsContinued);
            partial.Clear();
        }

        sequence = pages.Sequence;
        Frames = pages.IsLast ? pages.Granule : null;
        ReadOnlySpan<byte> body = pages.Body;
        foreach (byte size in pages.SegmentSizes)
        {
            partial.AddRange(partial.Count < MostPacketBytes ? body[..size] : []);
            body = body[size..];
            if (size < 255)
            {
                if (!isHeadless)
                {
                    ready.Enqueue(new Packet(Checked([.. partial])));
                }

                isHeadless = false;
                partial.Clear();
            }
        }
    }

    private byte[] Checked(byte[] packet)
    {
        switch (packetCount++)
        {
            // The short and the long block, as powers of two.
            case 0 when packet.Length < 30 || (packet[28] & 15) < 6 || (packet[28] & 15) > packet[28] >> 4 || packet[28] >> 4 > 13:
                throw new InvalidDataException();
            case 1:
                return "\x03vorbis\0\0\0\0\0\0\0\0\x01"u8.ToArray();
            case 2:
                CheckBooks(new Packet(packet));
                break;
        }

        return packet;
    }

    private sealed class Packet(byte[] bytes) : DataPacket
    {
        private int position;

        protected override int TotalBits => 8 * bytes.Length;

        public long Take(int bits) => bits <= BitsRemaining && !IsShort ? (long)((IPacket)this).ReadBits(bits) : throw new EndOfStreamException();

        public override void Reset()
        {
            position = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => position < bytes.Length ? bytes[position++] : -1;
    }
}
