using NVorbis;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Ogg Vorbis, by NVorbis. The caller owns the stream.</summary>
internal sealed class VorbisDecoder : LibraryDecoder
{
    private const int LargestPageBytes = 65307;

    private readonly VorbisReader reader;
    private readonly bool isWhole;

    public VorbisDecoder(Stream stream)
    {
        long start = stream.Position;
        byte[] page = new byte[Math.Min(LargestPageBytes, stream.Length - start)];
        stream.ReadExactly(page);
        if (page.AsSpan().IndexOf("\x01vorbis"u8) < 0)
        {
            throw new InvalidDataException($"the Ogg file holds {(page.AsSpan().IndexOf("OpusHead"u8) >= 0 ? "Opus" : "no Vorbis")} audio; convert it to WAV or FLAC");
        }

        stream.Position = stream.Length - page.Length;
        stream.ReadExactly(page);
        isWhole = HasLastPage(page);
        stream.Position = start;
        reader = Open("Ogg Vorbis", () => new VorbisReader(stream, closeOnDispose: false) { ClipSamples = false });
    }

    public override int SampleRate => reader.SampleRate;

    public override int Channels => reader.Channels;

    protected override string? Shortfall => !isWhole ? IAudioDecoder.CutOff : reader.ContainerWasteBits > 0 ? "damaged pages were left out" : null;

    protected override int ReadSamples(Span<float> interleaved) => reader.ReadSamples(interleaved);

    private static bool HasLastPage(ReadOnlySpan<byte> tail)
    {
        const int HeaderBytes = 27, EndOfStream = 4;
        ReadOnlySpan<byte> page = tail[Math.Max(0, tail.LastIndexOf("OggS\0"u8))..];
        if (page.Length < HeaderBytes || (page[5] & EndOfStream) == 0 || page.Length < HeaderBytes + page[HeaderBytes - 1])
        {
            return false;
        }

        byte[] segments = page.Slice(HeaderBytes, page[HeaderBytes - 1]).ToArray();
        return HeaderBytes + segments.Length + segments.Sum(size => size) <= page.Length;
    }
}
