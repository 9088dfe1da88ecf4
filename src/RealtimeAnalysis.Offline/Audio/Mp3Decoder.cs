using NLayer;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>MPEG audio, by NLayer. The caller owns the stream.</summary>
internal sealed class Mp3Decoder : LibraryDecoder
{
    private readonly MpegFile file;
    private readonly long claimedFrames;

    public Mp3Decoder(Stream stream)
    {
        file = Open("MP3", () => new MpegFile(stream));
        claimedFrames = Open("MP3", () => (long)(file.Duration.TotalSeconds * file.SampleRate));
    }

    public override int SampleRate => file.SampleRate;

    public override int Channels => file.Channels;

    // Encoders count their own delay and padding in different ways, by up to three frames.
    protected override string? Shortfall => FramesRead < claimedFrames - (3 * 1152) ? IAudioDecoder.CutOff : null;

    protected override int ReadSamples(Span<float> interleaved) => file.ReadSamples(interleaved);
}
