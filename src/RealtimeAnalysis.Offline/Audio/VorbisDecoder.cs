using NVorbis;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Ogg Vorbis, by NVorbis. Streams that are chained, as in a radio capture, are read in turn. The caller owns the stream.</summary>
internal sealed class VorbisDecoder : LibraryDecoder
{
    private readonly OggPages pages;
    private Link link;
    private string? shortfall;

    public VorbisDecoder(Stream stream)
    {
        pages = new OggPages(stream);
        link = Open("Ogg Vorbis", NextLink) ?? throw new InvalidDataException("the Ogg file holds no Vorbis audio; if it is Opus, convert it to WAV or FLAC");
    }

    public override int SampleRate => link.Decoder.SampleRate;

    public override int Channels => link.Decoder.Channels;

    protected override string? Shortfall => shortfall;

    protected override int ReadSamples(Span<float> interleaved)
    {
        while (true)
        {
            // The last block is padded, and the last page tells by how much.
            long start = link.Decoder.SamplePosition;
            int frames = link.Decoder.Read(interleaved, 0, interleaved.Length) / Channels;
            frames = link.Packets.Frames is long length and >= 0 ? (int)Math.Clamp(length - start, 0, frames) : frames;
            if (frames > 0)
            {
                return frames * Channels;
            }

            shortfall ??= link.Packets.Frames is null ? IAudioDecoder.CutOff : link.Packets.HasGap ? "damaged pages were left out" : null;
            Link? next = NextLink();
            if (next is null || (next.Decoder.SampleRate, next.Decoder.Channels) != (SampleRate, Channels))
            {
                shortfall ??= next is null ? null : "the sample rate or the channels change within the file";
                return 0;
            }

            link = next;
        }
    }

    private Link? NextLink()
    {
        while (pages.MoveNext())
        {
            if (pages.IsFirst && pages.Body.StartsWith("\x01vorbis"u8))
            {
                VorbisPackets packets = new(pages);
                return new Link(packets, new StreamDecoder(packets) { ClipSamples = false });
            }
        }

        return null;
    }

    private sealed record Link(VorbisPackets Packets, StreamDecoder Decoder);
}
