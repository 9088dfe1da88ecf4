namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>Finds the streams that are chained in an Ogg file (RFC 3533), as in a radio capture. Each may have its own rate and channels.</summary>
internal sealed class OggLinks(Stream stream) : IPartFinder
{
    private const int HeaderBytes = 27, FirstPage = 2, LastPage = 4;

    // Opus claims its encoder's delay too.
    private const int SlackFrames = 1024;

    private long position = stream.Position;

    public string? Damage { get; private set; }

    public Func<IAudioDecoder>? Next()
    {
        long start = position, length = stream.Length;
        bool hasSound = false, hasEnded = false, isWideVorbis = false;
        Span<byte> header = stackalloc byte[HeaderBytes + 255];
        while (position < length)
        {
            header.Clear();
            stream.Position = position;
            stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
            if (!header.StartsWith("OggS\0"u8))
            {
                position += header[1..].IndexOf("OggS"u8) is >= 0 and int next ? next + 1 : header.Length - 3;
                continue;
            }

            if ((header[5] & FirstPage) != 0 && hasSound)
            {
                break;
            }

            // Vorbis's first packet is alone on its page, and gives the channels in its twelfth byte.
            isWideVorbis |= header[(HeaderBytes + 1)..].StartsWith("\x01vorbis"u8)
                && header[HeaderBytes + 12] > FfmpegDecoder.MostChannels;
            position += HeaderBytes + header[26];
            foreach (byte segment in header.Slice(HeaderBytes, header[26]))
            {
                position += segment;
            }

            (hasSound, hasEnded) = (hasSound || (header[5] & FirstPage) == 0, (header[5] & LastPage) != 0 && position <= length);
        }

        position = Math.Min(position, length);
        StreamPart part = new(stream, start, position - start);
        Damage ??= part.Length > 0 && !hasEnded ? IAudioDecoder.CutOff : null;
        Damage ??= isWideVorbis ? "Vorbis of over 8 channels is misread where one is silent; convert it to WAV" : null;
        return part.Length == 0 ? null
            : isWideVorbis ? () => ManagedDecoder.OfVorbis(part)
            : () => new FfmpegDecoder(part, "Ogg", SlackFrames);
    }
}
