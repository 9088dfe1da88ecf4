namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Puts other notes in a file, and keeps its tempo, text, instruments and controllers.</summary>
internal static class NoteReplacer
{
    public static MidiFile Replace(MidiFile file, IEnumerable<MidiNote> notes)
    {
        ILookup<int, MidiNote> byTrack = notes.ToLookup(note => note.Track);
        return new MidiFile(file.Format, file.Division, [.. file.Tracks.Select((events, track) => events
            .Where(each => !each.IsNoteOn && !each.IsNoteOff)
            .Select(each => (Event: each, Rank: 1))
            .Concat(byTrack[track].SelectMany(note => EventsOf(note, file.TempoMapOf(track))))
            .OrderBy(ranked => (ranked.Event.Tick, ranked.Rank))
            .Select(ranked => ranked.Event)
            .ToList())]);
    }

    // Within a tick, releases come first and presses last; a note of no length is released straight after its press.
    private static (MidiFileEvent Event, int Rank)[] EventsOf(MidiNote note, TempoMap tempo)
    {
        long start = tempo.TickAt(note.StartSeconds), end = tempo.TickAt(note.EndSeconds);
        return
        [
            (new MidiFileEvent(start, (byte)(0x90 | note.Channel), (byte)note.Key, (byte)note.Velocity), 2),
            (new MidiFileEvent(end, (byte)(0x80 | note.Channel), (byte)note.Key, 64), end > start ? 0 : 2),
        ];
    }
}
