using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Retuning.Parts;
using RealtimeAnalysis.Engine.Sound;
using RealtimeAnalysis.Models.Lattice.Adaptive;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine;

/// <summary>The engine's large managed parts, kept from one instance for the next.</summary>
internal static class SpareParts
{
    public static Spares<AdaptiveTuner> Tuners { get; } = new(() => new AdaptiveTuner());

    public static Spares<Oscillator[]> Tones { get; } = Arrays<Oscillator>(Synthesizer.MostTones);

    public static Spares<Oscillator[]> Fingers { get; } = Arrays<Oscillator>(EngineEvent.Fingers);

    public static Spares<Note[]> Notes { get; } = Arrays<Note>(NoteTable.Capacity);

    /// <summary>What the player's channels stand at, and then what the synthesizer's have been told.</summary>
    public static Spares<ChannelState[]> Channels { get; } = Arrays<ChannelState>(MidiInput.StateCount + 16);

    /// <summary>One event past the capacity may still release every note.</summary>
    public static Spares<(EngineEvent, Note?)[]> Batches { get; } =
        new(() => new (EngineEvent, Note?)[Retuner.BatchCapacity + NoteTable.Capacity + 1]);

    private static Spares<T[]> Arrays<T>(int length) where T : new() =>
        new(() => [.. Enumerable.Range(0, length).Select(_ => new T())]);
}
