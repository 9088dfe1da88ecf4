namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>Something that plays a MIDI file into stereo audio.</summary>
internal interface IInstrument : IDisposable
{
    /// <summary>When the next events are due; infinite once there are none.</summary>
    double NextSeconds { get; }

    /// <summary>Plays the events that are due next and, after the last, releases whatever still sounds.</summary>
    void PlayNext();

    void Render(Span<float> left, Span<float> right);
}
