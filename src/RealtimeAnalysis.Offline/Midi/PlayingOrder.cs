namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Merges a file's tracks as a player does, without copying them.</summary>
internal static class PlayingOrder
{
    // Every message that sets up notes is shorter. A longer one is a dump, whose packets are spaced on purpose.
    private const int MostJoinedBytes = 512;

    public static IEnumerable<TimedMidiEvent> Of(MidiFile file)
    {
        var places = new (int Index, int Port)[file.Tracks.Count];
        PriorityQueue<int, (double Seconds, int Track)> due = new();
        for (int track = 0; track < places.Length; track++)
        {
            Queue(track);
        }

        while (due.TryDequeue(out int track, out var when))
        {
            MidiFileEvent each = Read(file.Tracks[track], ref places[track].Index);
            places[track].Port = file.Ports.ChosenBy(each) ?? places[track].Port;
            yield return new TimedMidiEvent(when.Seconds, track, places[track].Port, each);
            Queue(track);
        }

        void Queue(int track)
        {
            if (places[track].Index < file.Tracks[track].Count)
            {
                long tick = file.Tracks[track][places[track].Index].Tick;
                due.Enqueue(track, (file.TempoMapOf(track).SecondsAt(tick), track));
            }
        }
    }

    /// <summary>Gives a short SysEx message whole, though it is stored in packets or as an escape.</summary>
    private static MidiFileEvent Read(IReadOnlyList<MidiFileEvent> track, ref int index)
    {
        MidiFileEvent first = track[index++];
        if (first is { Status: MidiFileEvent.EscapeStatus, Payload.Span: [0xF0, .., 0xF7] })
        {
            return first with { Status = MidiFileEvent.SysExStatus, Payload = first.Payload[1..] };
        }

        if (first is { Status: MidiFileEvent.SysExStatus, Payload.Span: not [.., 0xF7] })
        {
            List<byte> joined = [.. first.Payload.Span];
            for (int next = index; next < track.Count && joined.Count < MostJoinedBytes; next++)
            {
                if (track[next].Status != MidiFileEvent.EscapeStatus)
                {
                    break;
                }

                joined.AddRange(track[next].Payload.Span);
                if (joined is [.., 0xF7])
                {
                    index = next + 1;
                    return first with { Payload = joined.ToArray() };
                }
            }
        }

        return first;
    }
}
