using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine;

/// <summary>What an engine's host can do, and knows ahead. A new one describes a live MIDI connection.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[Experimental("RTA001")]
public sealed record HostCapabilities
{
    /// <summary>Whether a controller keeps only its last value on each sample, as in VST3.</summary>
    public bool HasOneValuePerSample { get; init; }

    /// <summary>
    /// The channels that will play pitched notes, one bit each, as a file tells. 0 if that is unknown.
    /// </summary>
    public int PartChannels { get; init; }

    /// <summary>
    /// The channels on which a file will play drums, one bit each. Live, messages may add others to channel 10, and 0
    /// means that no channel plays drums.
    /// </summary>
    public int DrumChannels { get; init; } = 1 << GeneralMidi.DrumChannel;

    /// <summary>
    /// Whether the instrument runs in this process. Then nothing is thinned out for a MIDI cable, and master tuning is
    /// added to the notes, since few such instruments read it.
    /// </summary>
    public bool IsInProcess { get; init; }

    /// <summary>Whether the synthesizer ignores RPN 0, so that a wide bend must be clamped.</summary>
    public bool HasFixedBendRange { get; init; }

    /// <summary>Whether a tuning that the notes come with, in bends or tables, is left out.</summary>
    public bool DropsOldTuning { get; init; }

    /// <summary>
    /// Nothing reads the analysis or its frames, as when a file is retuned. It then runs only if the tuning needs it.
    /// </summary>
    public bool IgnoresAnalysis { get; init; }
}

/// <summary>Where an engine stands with the system's MTS-ESP library.</summary>
[Experimental("RTA001")]
public enum MtsEspStatus
{
    /// <summary>Another output is chosen, or the engine is bypassed.</summary>
    Unused,

    /// <summary>The engine tunes the shared table.</summary>
    Master,

    /// <summary>Another master is running, or has crashed.</summary>
    Taken,

    /// <summary>The library is not installed.</summary>
    Missing,

    /// <summary>Another master is running, and the library is not shared between programs.</summary>
    TakenInThisProcess,
}
