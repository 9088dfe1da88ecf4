namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Lists a file's pitched notes.</summary>
internal static class NoteCollector
{
    private const int Drum = -1;

    public static List<MidiNote> Collect(MidiFile file)
    {
        List<MidiNote> notes = new(file.Tracks.Sum(track => track.Count(each => each.IsNoteOn)));
        (NotePairer pairer, DrumParts drums) = (new(file), new());
        foreach (TimedMidiEvent timed in file.InPlayingOrder())
        {
            (double seconds, int track, _, MidiFileEvent each) = timed;
            bool isDrum = drums.Take(timed);
            foreach (int ended in pairer.Take(timed, isDrum ? Drum : notes.Count))
            {
                if (ended != Drum)
                {
                    notes[ended] = notes[ended] with { EndSeconds = seconds };
                }
            }

            if (each.IsNoteOn && !isDrum)
            {
                double trackEnd = file.TempoMapOf(track).SecondsAt(file.Tracks[track][^1].Tick);
                notes.Add(new MidiNote(seconds, trackEnd, each.Data1, each.Data2, each.Channel, track));
            }
        }

        SortChords(notes);
        return notes;
    }

    /// <summary>Orders by key the notes that start together, and leaves those of one key as they came.</summary>
    private static void SortChords(List<MidiNote> notes)
    {
        for (int start = 0, end = 1; start < notes.Count; start = end++)
        {
            while (end < notes.Count && notes[end].StartSeconds == notes[start].StartSeconds)
            {
                end++;
            }

            int at = start;
            foreach (MidiNote note in end - start > 1 ? notes[start..end].OrderBy(note => note.Key).ToArray() : [])
            {
                notes[at++] = note;
            }
        }
    }
}
