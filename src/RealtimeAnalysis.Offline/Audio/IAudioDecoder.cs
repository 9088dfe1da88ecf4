namespace RealtimeAnalysis.Offline.Audio;

/// <summary>One audio format. Constructors throw <see cref="InvalidDataException"/> with the cause; reading reports <see cref="Damage"/> instead.</summary>
internal interface IAudioDecoder
{
    const string CutOff = "the recording is cut off";

    int SampleRate { get; }

    int Channels { get; }

    /// <summary>Once reading has ended, what was wrong with the file, if anything.</summary>
    string? Damage { get; }

    /// <summary>Fills some whole frames and returns their number, which is 0 only at the end.</summary>
    int Read(Span<float> interleaved);
}
