using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>
/// Files the engine's output in tracks. Notes that keep their channels keep their tracks. Notes that are spread over channels
/// share one new track with their bends, since a sequencer may send each track to another instrument.
/// </summary>
internal sealed class RetunedTracks
{
    private const byte TrackNameType = 3;

    private readonly MidiFile source;
    private readonly FileFeeder feeder;
    private readonly List<List<MidiFileEvent>> tracks;
    private readonly bool hasSharedTrack;

    public RetunedTracks(MidiFile source, FileFeeder feeder)
    {
        (this.source, this.feeder) = (source, feeder);
        tracks = [.. source.Tracks.Select(_ => new List<MidiFileEvent>())];
        hasSharedTrack = feeder.SpreadsNotes && source.Format != 2 && tracks.Count > 1;
        if (hasSharedTrack)
        {
            tracks.Add([MidiFileEvent.Meta(0, TrackNameType, "Retuned"u8.ToArray())]);
        }
    }

    public int Notes { get; private set; }

    public void Keep(TimedMidiEvent kept) => Add(hasSharedTrack && !kept.Event.IsMeta ? tracks.Count - 1 : kept.Track, kept.Event);

    /// <summary>Takes a block that began with the moment that the feeder last gave.</summary>
    public void Take(EventBuffer output, double sampleRate)
    {
        TimedMidiEvent moment = feeder.Events[feeder.Position - 1];
        long lastTick = feeder.IsDone || (source.Format == 2 && feeder.Events[feeder.Position].Track != moment.Track) ? long.MaxValue : feeder.Events[feeder.Position].Event.Tick - 1;
        for (int index = 0; index < output.Count; index++)
        {
            ReadOnlySpan<byte> bytes = output.GetMidi(index, out int sample);
            TimedMidiEvent cause = output.Events[index].Tag is > 0 and int tag ? feeder.Events[tag - 1] : moment;

            // A glide stays short of the next moment's tick, where the order of tracks would decide what came first.
            long tick = sample == 0 ? cause.Event.Tick : Math.Max(moment.Event.Tick, Math.Min(lastTick, source.TempoMapOf(moment.Track).TickAt(moment.Seconds + (sample / sampleRate))));
            MidiFileEvent written = bytes[0] == 0xF0 ? MidiFileEvent.SysEx(tick, bytes) : new MidiFileEvent(tick, bytes[0], bytes[1], bytes.Length > 2 ? bytes[2] : default);
            bool isDrums = written.IsChannelMessage && ((feeder.DrumChannels >> written.Channel) & 1) != 0;
            Notes += written.IsNoteOn && !isDrums ? 1 : 0;
            Add(hasSharedTrack ? tracks.Count - 1 : cause.Track, written);
        }

        output.Clear();
    }

    public MidiFile ToFile() => new(source.Format, source.Division, tracks);

    private void Add(int track, MidiFileEvent added) => tracks[track].Add(tracks[track] is [.., var last] && last.Tick > added.Tick ? added with { Tick = last.Tick } : added);
}
