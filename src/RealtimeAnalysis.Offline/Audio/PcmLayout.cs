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
}

/// <summary>Where and how a WAV or AIFF file holds its samples.</summary>
/// <param name="DataBytes">As the header claims; null for a stream that runs to the end of the file.</param>
internal sealed record PcmLayout(double SampleRate, int Channels, PcmEncoding Encoding, int SampleBytes, bool IsBigEndian, long DataStart = 0, long? DataBytes = null)
{
    public string? Damage { get; init; }
}
