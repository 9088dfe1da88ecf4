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

    /// <summary>The channels that play drums, one bit each, if drums are expected at all.</summary>
    public int DrumChannels { get; init; } = 1 << GeneralMidi.DrumChannel;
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
