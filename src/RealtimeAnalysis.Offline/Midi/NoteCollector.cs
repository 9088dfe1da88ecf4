namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Pairs note-ons with their releases. Of overlapping notes on one key and channel, the oldest is released first.</summary>
internal static class NoteCollector
{
    public static List<MidiNote> Collect(MidiFile file)
    {
        List<MidiNote> notes = [];
        var held = new LinkedList<int>?[16 * 128];
        DrumChannels drums = new();
        foreach ((double seconds, int track, _, MidiFileEvent each) in file.InPlayingOrder())
        {
            drums.Observe(each);
            int firstSlot = each.Channel * 128;
            if (each.IsNoteOn && !drums.Has(each.Channel))
            {
                double trackEnd = file.TempoMapOf(track).SecondsAt(file.Tracks[track][^1].Tick);
                (held[firstSlot + each.Data1] ??= []).AddLast(notes.Count);
                notes.Add(new MidiNote(seconds, trackEnd, each.Data1, each.Data2, each.Channel, track));
            }
            else if (each.IsNoteOff && held[firstSlot + each.Data1] is { First: { } oldest } waiting)
            {
                // Tracks may share a channel. The search is short, lest a file of unended notes take quadratic time.
                LinkedListNode<int>? own = oldest;
                for (int tries = 0; own is not null && notes[own.Value].Track != track; tries++)
                {
                    own = tries < 16 ? own.Next : null;
                }

                End((own ?? oldest).Value, seconds);
                waiting.Remove(own ?? oldest);
            }
            else if (each.Command == 0xB0 && each.Data1 is 120 or >= 123)
            {
                // All sound off, all notes off, and the mode messages that imply it.
                foreach (ref LinkedList<int>? key in held.AsSpan(firstSlot, 128))
                {
                    for (LinkedListNode<int>? note = key?.First; note is not null; note = note.Next)
                    {
                        End(note.Value, seconds);
                    }

                    key = null;
                }
            }
        }

        return [.. notes.OrderBy(note => note.StartSeconds).ThenBy(note => note.Key)];

        void End(int index, double seconds) => notes[index] = notes[index] with { EndSeconds = seconds };
    }
}
