namespace RealtimeAnalysis.Offline.Audio;

/// <summary>One audio format. Constructors throw <see cref="InvalidDataException"/> with the cause; reading reports <see cref="Damage"/> instead.</summary>
internal interface IAudioDecoder : IDisposable
{
    const string CutOff = "the recording is cut off";
    const string Damaged = "damaged frames were left out";

    int SampleRate { get; }

    int Channels { get; }

    /// <summary>Once reading has ended, what was wrong with the file, if anything.</summary>
    string? Damage { get; }

    /// <summary>Fills some whole frames and returns their number, which is 0 only at the end.</summary>
    int Read(Span<float> interleaved);

    /// <summary>The stream is not the decoder's, so most have nothing to give back.</summary>
    void IDisposable.Dispose() => GC.SuppressFinalize(this);
}
