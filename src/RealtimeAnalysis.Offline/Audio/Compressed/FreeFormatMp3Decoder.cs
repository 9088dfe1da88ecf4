using NLayer;

namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>MPEG audio at a bit rate outside the standard's table, which FFmpeg does not read. NLayer fails with whatever exception comes first.</summary>
internal sealed class FreeFormatMp3Decoder : IAudioDecoder
{
    private readonly MpegFile file;

    public FreeFormatMp3Decoder(Stream stream)
    {
        try
        {
            file = new MpegFile(stream);
            (SampleRate, Channels) = (file.SampleRate, file.Channels);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new InvalidDataException("the MP3 header is damaged or cut off", failure);
        }
    }

    public int SampleRate { get; }

    public int Channels { get; }

    public string? Damage { get; private set; }

    public int Read(Span<float> interleaved)
    {
        try
        {
            return Damage is null ? file.ReadSamples(interleaved) / Channels : 0;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Damage = IAudioDecoder.Damaged;
            return 0;
        }
    }

    public void Dispose() => file.Dispose();
}
