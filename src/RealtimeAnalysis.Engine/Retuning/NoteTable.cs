using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>The notes, oldest first, and the pedals that hold them.</summary>
internal sealed class NoteTable : IDisposable
{
    /// <summary>Past this, a new note ends the oldest, pedalled ones first.</summary>
    public const int Capacity = 256;

    private readonly Note[] notes = SpareParts.Notes.Take();
    private int count;
    private int sustainedChannels;
    private int latchedChannels;

    public ReadOnlySpan<Note> Notes => notes.AsSpan(0, count);

    public bool IsFull => count == Capacity;

    /// <summary>Whether a pedal on any channel holds the notes of all.</summary>
    public bool SharesPedals { get; set; } = true;

    /// <summary>Whether all channels are one instrument.</summary>
    public bool SharesStrings { get; set; } = true;

    public Note LeastMissed
    {
        get
        {
            foreach (Note note in Notes)
            {
                if (!note.IsDown)
                {
                    return note;
                }
            }

            return notes[0];
        }
    }

    public Note Add(in EngineEvent strike, int key, double seconds, bool isTuned)
    {
        foreach (Note earlier in Notes)
        {
            // As on a piano, a string struck again is no longer the old note.
            earlier.IsSounding &= earlier.IsDown || earlier.Key != key || !isTuned
                || !(SharesStrings || strike.Channel == earlier.InChannel);
        }

        Note note = notes[count++];
        note.Begin(strike, key, seconds, isTuned);
        return note;
    }

    public void Release(Note note)
    {
        note.IsDown = false;
        note.IsSounding = IsHeld(note);
    }

    /// <summary>Follows the sustain and sostenuto pedals. Returns whether a note fell silent.</summary>
    public bool Pedal(int channel, int controller, bool isDown)
    {
        ref int channels = ref controller == Controller.Sustain ? ref sustainedChannels : ref latchedChannels;
        int feet = SharesPedals ? ~0 : 1 << channel;
        bool wasDown = (channels & feet) != 0, hasSilenced = false;
        channels = isDown ? channels | (1 << channel) : channels & ~(1 << channel);
        isDown = (channels & feet) != 0;
        foreach (Note note in Notes)
        {
            if (controller == Controller.Sostenuto && isDown != wasDown && Reaches(channel, note))
            {
                note.IsLatched = isDown && (note.IsDown || note.IsLatched);
            }

            bool fallsSilent = note.IsSounding && !note.IsDown && !IsHeld(note);
            note.IsSounding &= !fallsSilent;
            hasSilenced |= fallsSilent;
        }

        return hasSilenced;
    }

    /// <summary>Whether a note of this very channel, key and id sounds.</summary>
    public bool Sounds(in EngineEvent strike)
    {
        foreach (Note note in Notes)
        {
            if (note.IsSounding && note.Strike.NoteId == strike.NoteId && note.IsNamedBy(strike))
            {
                return true;
            }
        }

        return false;
    }

    public bool HasPedalDown(int channel) => (((sustainedChannels | latchedChannels) >> channel) & 1) != 0;

    public void LiftPedals() => (sustainedChannels, latchedChannels) = (0, 0);

    /// <summary>Returns to the pool the notes that no longer sound.</summary>
    public void Sweep()
    {
        int kept = 0;
        for (int at = 0; at < count; at++)
        {
            if (notes[at].IsSounding)
            {
                (notes[kept], notes[at]) = (notes[at], notes[kept]);
                kept++;
            }
        }

        count = kept;
    }

    /// <summary>The tuned keys that are down, those that only a pedal holds, and those down since before this sample.</summary>
    public (KeySet Down, KeySet Pedalled, KeySet Held) Keys()
    {
        KeySet down = default, pedalled = default, held = default;
        foreach (Note note in Notes)
        {
            if (note.IsTuned && note.IsSounding)
            {
                (note.IsDown ? ref down : ref pedalled).Set(note.Key, true);
                held.Set(note.Key, held.Has(note.Key) || (note.IsDown && note.IsPlaced));
            }
        }

        return (down, pedalled, held);
    }

    public void Dispose() => SpareParts.Notes.Return(notes);

    private bool Reaches(int channel, Note note) => SharesPedals || channel == note.InChannel;

    private bool IsHeld(Note note) => note.IsTuned && (note.IsLatched || (SharesPedals ? sustainedChannels : (sustainedChannels >> note.InChannel) & 1) != 0);
}
