using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Plugin;

/// <summary>Events for notes as VST3 and CLAP name them: by channel, key and id, of which any may be -1 for all.</summary>
internal static class NoteEvents
{
    /// <param name="level">A velocity or a pressure, from 0 to 1.</param>
    public static EngineEvent For(EventKind kind, int channel, int key, int noteId, double level, int sample) =>
        new(kind, Narrow(channel), Narrow(key), double.IsNaN(level) ? 64 : (float)(127 * Math.Clamp(level, 0, 1)), sample) { NoteId = noteId };

    public static EngineEvent Tuning(int channel, int key, int noteId, double cents, int sample) =>
        For(EventKind.NoteTuning, channel, key, noteId, 0, sample) with { Cents = (float)cents };

    public static EngineEvent Expression(int channel, int key, int noteId, byte expressionId, double value, int sample) =>
        For(EventKind.Expression, channel, key, noteId, 0, sample) with { ExpressionId = expressionId, Value = (float)value };

    public static short Widen(byte channelOrKey) => channelOrKey == EngineEvent.Any ? (short)-1 : channelOrKey;

    // Out of range stays out of range, and so is refused.
    private static int Narrow(int channelOrKey) => channelOrKey == -1 ? EngineEvent.Any : (int)Math.Min((uint)channelOrKey, 128);
}
