using System.Buffers.Binary;

namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>
/// Cuts a file of MP3 or ADTS frames into runs that a decoder can take whole. People join such files end to end, so the rate may
/// change, and tags and an encoder's count of its frames may stand anywhere. Decoders stop at these, or play on at the wrong pitch.
/// </summary>
internal sealed class MpegRuns(Stream stream) : IPartFinder
{
    private readonly byte[] buffer = new byte[4 * MpegHeader.LookAheadBytes];
    private long position = stream.Position, bufferStart = -1;
    private int buffered;
    private bool hasRun;

    public string? Damage { get; private set; }

    public Func<IAudioDecoder>? Next()
    {
        if (!FindRun(out MpegHeader first, out int freeBytes))
        {
            return null;
        }

        // NLayer stops after an encoder's first frame in free format.
        position += first.IsFreeFormat && ClaimedFrames(Ahead()) is not null ? first.Bytes + freeBytes : 0;
        long start = position, frames = 0, claimed = ClaimedFrames(Ahead()) ?? 0;
        while (MpegHeader.Read(Ahead()) is { } header && header.Format == first.Format && (frames == 0 || ClaimedFrames(Ahead()) is null))
        {
            (position, frames) = (position + header.Bytes + freeBytes, frames + 1);
        }

        bool isCut = position > stream.Length;
        Damage ??= isCut || frames < claimed ? IAudioDecoder.CutOff : null;
        StreamPart part = new(stream, start, Math.Min(position, stream.Length) - start);
        return first.IsFreeFormat || first.IsLayerOne
            ? () => ManagedDecoder.OfMpeg(part)
            : () => new FfmpegDecoder(part, first.IsAac ? "AAC" : "MP3", slackFrames: null);
    }

    /// <summary>An encoder's first frame holds no sound, but zeros and then a count of the others.</summary>
    private static long? ClaimedFrames(ReadOnlySpan<byte> frame)
    {
        int at = frame.Length < 52 ? -1 : frame[6..40].IndexOfAnyExcept((byte)0) + 6;
        return at > 6 && (frame[at..].StartsWith("Xing"u8) || frame[at..].StartsWith("Info"u8))
            ? (frame[at + 7] & 1) * (long)BinaryPrimitives.ReadUInt32BigEndian(frame[(at + 8)..])
            : null;
    }

    private bool FindRun(out MpegHeader first, out int freeBytes)
    {
        bool isTagged = false, hasRubbish = false;
        for (ReadOnlySpan<byte> ahead = Ahead(); !ahead.IsEmpty; ahead = Ahead())
        {
            if (MpegHeader.StartsRun(ahead, out first, out freeBytes))
            {
                Damage ??= hasRun && hasRubbish ? IAudioDecoder.Damaged : null;
                return hasRun = true;
            }

            int tag = MpegHeader.TagBytes(ahead);
            isTagged |= ahead.StartsWith("TAG"u8) || ahead.StartsWith("APETAGEX"u8) || ahead.StartsWith("LYRICSBEGIN"u8);
            hasRubbish |= tag == 0 && !isTagged && ahead[0] != 0;
            position += Math.Max(tag, 1);
        }

        (first, freeBytes) = (default, 0);
        return false;
    }

    private ReadOnlySpan<byte> Ahead()
    {
        bool isAtEnd = bufferStart >= 0 && buffered < buffer.Length;
        if (!isAtEnd && (bufferStart < 0 || position + MpegHeader.LookAheadBytes > bufferStart + buffered))
        {
            stream.Position = bufferStart = Math.Min(position, stream.Length);
            buffered = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }

        return buffer.AsSpan(0, buffered)[(int)Math.Min(position - bufferStart, buffered)..];
    }
}
