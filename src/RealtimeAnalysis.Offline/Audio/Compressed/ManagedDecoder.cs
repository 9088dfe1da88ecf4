using NLayer;
using NVorbis;

namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>What the packaged FFmpeg does not read, by libraries that fail with whatever exception comes first.</summary>
internal sealed class ManagedDecoder(IDisposable file, int sampleRate, int channels, Func<Span<float>, int> read)
    : IAudioDecoder
{
    public int SampleRate => sampleRate;

    public int Channels => channels;

    public string? Damage { get; private set; }

    /// <summary>For Layer I, and for a bit rate outside the standard's table.</summary>
    public static ManagedDecoder OfMpeg(Stream stream) => Open("MP3", () =>
    {
        MpegFile file = new(stream);
        return new ManagedDecoder(file, file.SampleRate, file.Channels, file.ReadSamples);
    });

    /// <summary>For more than eight channels.</summary>
    public static ManagedDecoder OfVorbis(Stream stream) => Open("Ogg", () =>
    {
        VorbisReader file = new(stream, closeOnDispose: false) { ClipSamples = false };
        return new ManagedDecoder(file, file.SampleRate, file.Channels, file.ReadSamples);
    });

    public int Read(Span<float> interleaved)
    {
        try
        {
            return Damage is null ? read(interleaved) / Channels : 0;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Damage = IAudioDecoder.Damaged;
            return 0;
        }
    }

    public void Dispose() => file.Dispose();

    private static ManagedDecoder Open(string format, Func<ManagedDecoder> open)
    {
        ManagedDecoder decoder;
        try
        {
            decoder = open();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new InvalidDataException($"the {format} header is damaged or cut off", failure);
        }

        AudioReader.CheckFormat(decoder.SampleRate, decoder.Channels);
        return decoder;
    }
}
