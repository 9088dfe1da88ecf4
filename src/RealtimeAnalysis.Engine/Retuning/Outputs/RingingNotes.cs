using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Counts the released notes that one channel's pedals hold. The <see cref="NoteTable"/> drops such a note when its key
/// is struck again, but a synthesizer may let this echo ring until the pedal rises.
/// </summary>
internal struct RingingNotes
{
    private int sustained, latched;

    public readonly int Count => sustained + latched;

    /// <summary>Takes a note at its release.</summary>
    public void Add(Note note, ChannelState pedals)
    {
        (note.IsLatched ? ref latched : ref sustained)++;
        Follow(pedals);
    }

    /// <summary>Returns how many notes the pedals have let go of.</summary>
    public int Follow(ChannelState pedals)
    {
        int before = Count;
        (sustained, latched) = pedals.IsOn(Controller.Sostenuto) ? (sustained, latched) : (before, 0);
        sustained = pedals.IsOn(Controller.Sustain) ? sustained : 0;
        return before - Count;
    }

    /// <summary>Stops counting all but some.</summary>
    public void Keep(int notes)
    {
        latched = Math.Min(latched, notes);
        sustained = Math.Min(sustained, notes - latched);
    }
}
