namespace RealtimeAnalysis.Offline.Audio;

/// <summary>A FLAC stream. A frame that fails its checksum is passed over.</summary>
internal sealed class FlacDecoder : IAudioDecoder
{
    // Past this, the file is not music with a few faults, and searching it would take long.
    private const int MostFalseStarts = 2000;

    private readonly Stream stream;
    private readonly FlacFrame frame;
    private readonly long claimedFrames;
    private readonly byte[] buffer;
    private ReadOnlyMemory<byte> pending;
    private long framesDecoded;
    private int copied;
    private int falseStarts;
    private bool hasGap;

    public FlacDecoder(Stream stream)
    {
        this.stream = stream;
        Span<byte> head = stackalloc byte[26];
        stream.ReadExactly(head);
        FlacBits info = new(head[18..]);
        (SampleRate, Channels) = ((int)info.Unsigned(20), (int)info.Unsigned(3) + 1);
        frame = new FlacFrame(Channels, (int)info.Unsigned(5) + 1);
        claimedFrames = info.Unsigned(36);

        // Twice the largest frame: 65,536 samples a channel, stored as they are.
        buffer = new byte[2 * Channels * 65536 * 5];
        stream.Position -= head.Length - 4;
        for (bool isLast = false; !isLast;)
        {
            stream.ReadExactly(head[..4]);
            isLast = head[0] >= 0x80;
            int size = (head[1] << 16) | (head[2] << 8) | head[3];
            stream.Position += size <= stream.Length - stream.Position ? size : throw new InvalidDataException($"a metadata block claims {size} bytes in a file of {stream.Length}");
        }
    }

    public int SampleRate { get; }

    public int Channels { get; }

    public string? Damage => hasGap ? "damaged frames were left out" : framesDecoded < claimedFrames || (claimedFrames == 0 && falseStarts > 0) ? IAudioDecoder.CutOff : null;

    public int Read(Span<float> interleaved)
    {
        if (copied == frame.Length && !DecodeFrame())
        {
            return 0;
        }

        int count = Math.Min(interleaved.Length / Channels, frame.Length - copied);
        frame.CopyTo(copied, count, interleaved);
        copied += count;
        return count;
    }

    private bool DecodeFrame()
    {
        for (bool hasSkipped = false; falseStarts < MostFalseStarts && Refill(); hasSkipped = true)
        {
            if (FlacFrame.StartsAt(pending.Span))
            {
                int taken = frame.Decode(pending.Span);
                (pending, copied) = (pending[taken..], 0);
                if (taken > 0)
                {
                    hasGap |= hasSkipped;
                    framesDecoded += frame.Length;
                    return true;
                }

                falseStarts++;
            }

            int next = pending.Span[1..].IndexOf((byte)0xFF);
            pending = next < 0 ? default : pending[(next + 1)..];
        }

        return false;
    }

    private bool Refill()
    {
        if (pending.Length < buffer.Length / 2 && stream.Position < stream.Length)
        {
            pending.CopyTo(buffer);
            pending = buffer.AsMemory(0, pending.Length + stream.ReadAtLeast(buffer.AsSpan(pending.Length), buffer.Length - pending.Length, throwOnEndOfStream: false));
        }

        return !pending.IsEmpty;
    }
}
