namespace RealtimeAnalysis.Offline.Audio;

internal enum PcmEncoding
{
    Signed,
    Unsigned,

    /// <summary>24 bits in the low end of four bytes, as ALSA records them.</summary>
    Low24,
    Float,
    MuLaw,
    ALaw,
    ImaAdpcm,
    MicrosoftAdpcm,
    AppleAdpcm,

    /// <summary>Left to FFmpeg.</summary>
    Other,
}

/// <summary>Where and how a WAV or AIFF file holds its samples.</summary>
/// <param name="SampleBytes">For ADPCM, the bytes of a whole block.</param>
/// <param name="DataBytes">As the header claims; null for a stream that runs to the end of the file.</param>
internal sealed record PcmLayout(double SampleRate, int Channels, PcmEncoding Encoding, int SampleBytes, bool IsBigEndian, long DataStart = 0, long? DataBytes = null)
{
    public string? Damage { get; init; }

    public bool IsAdpcm => Encoding is PcmEncoding.ImaAdpcm or PcmEncoding.MicrosoftAdpcm or PcmEncoding.AppleAdpcm;

    /// <summary>Goes to the samples, and returns how many of their bytes are there.</summary>
    public long Seek(Stream stream, out string? damage)
    {
        stream.Position = Math.Min(DataStart, stream.Length);
        long bytes = Math.Min(DataBytes ?? long.MaxValue, stream.Length - stream.Position);
        damage = bytes < DataBytes ? IAudioDecoder.CutOff : Damage;
        return bytes;
    }
}
