using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>The retuner's large managed parts. Each entry is written before it is read, so none needs clearing.</summary>
internal static class SpareParts
{
    public static Spares<Note[]> Notes { get; } =
        new(() => [.. Enumerable.Range(0, NoteTable.Capacity).Select(_ => new Note())]);

    /// <summary>One event past the capacity may still release every note.</summary>
    public static Spares<(EngineEvent, Note?)[]> Batches { get; } =
        new(() => new (EngineEvent, Note?)[Retuner.BatchCapacity + NoteTable.Capacity + 1]);
}
