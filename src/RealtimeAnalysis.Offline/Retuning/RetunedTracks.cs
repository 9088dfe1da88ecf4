using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>
/// Files the engines' output in tracks. Notes that keep their channels keep their tracks. A port's notes that are spread
/// over channels share one new track with their bends, since a sequencer may send each track to another instrument.
/// </summary>
internal sealed class RetunedTracks
{
    private const byte TrackNameType = 3;

    private readonly MidiFile source;
    private readonly FileFeeder feeder;
    private readonly List<MidiTrack> tracks;
    private readonly Dictionary<int, int> portOfTrack = [], sharedTrackOfPort = [], latestTrackOfPort = [];

    public RetunedTracks(MidiFile source, FileFeeder feeder)
    {
        (this.source, this.feeder) = (source, feeder);
        tracks = [.. source.Tracks.Select(_ => new MidiTrack())];
        bool sharesTracks = feeder.Ports[0].SpreadsNotes && source.Format != 2 && tracks.Count > 1;
        foreach (int port in sharesTracks ? feeder.Ports.Select(each => each.Survey.Port) : [])
        {
            sharedTrackOfPort[port] = tracks.Count;
            tracks.Add([MidiFileEvent.Meta(0, TrackNameType, "Retuned"u8.ToArray())]);
            if (source.Ports.AreNamed)
            {
                Add(tracks.Count - 1, source.Ports.Choose(port, 0));
            }
        }
    }

    public void Keep(TimedMidiEvent kept)
    {
        if (kept.Event.IsMeta)
        {
            Add(kept.Track, kept.Event);
        }
        else
        {
            Send(kept.Track, kept.Port, kept.Event);
        }
    }

    /// <summary>Takes a port's block that began with the moment that the feeder last gave.</summary>
    public void Take(int port, EventBuffer output, double sampleRate)
    {
        TimedMidiEvent moment = feeder.Moment[^1];
        TempoMap tempo = source.TempoMapOf(moment.Track);
        bool isLast = feeder.IsDone || (source.Format == 2 && feeder.Next.Track != moment.Track);

        // A glide stays short of the next moment's tick, where the order of tracks would decide what came first.
        long lastTick = Math.Max(isLast ? long.MaxValue : feeder.Next.Event.Tick - 1, moment.Event.Tick);
        int track = source.Format == 2 ? moment.Track : latestTrackOfPort.GetValueOrDefault(port, moment.Track);
        for (int index = 0; index < output.Count; index++)
        {
            ReadOnlySpan<byte> bytes = output.GetMidi(index, out int sample);
            long tick = sample == 0
                ? moment.Event.Tick
                : Math.Clamp(tempo.TickAt(moment.Seconds + (sample / sampleRate)), moment.Event.Tick, lastTick);
            if (output.Events[index].Tag is > 0 and int tag)
            {
                (track, tick) = (feeder.Moment[tag - 1].Track, sample == 0 ? feeder.Moment[tag - 1].Event.Tick : tick);
            }

            Send(track, port, bytes[0] == 0xF0
                ? MidiFileEvent.SysEx(tick, bytes)
                : new MidiFileEvent(tick, bytes[0], bytes[1], bytes.Length > 2 ? bytes[2] : default));
        }

        if (output.Count > 0)
        {
            latestTrackOfPort[port] = track;
        }

        output.Clear();
    }

    public MidiFile ToFile() => new(source.Format, source.Division, tracks);

    private void Send(int track, int port, MidiFileEvent message)
    {
        track = sharedTrackOfPort.GetValueOrDefault(port, track);
        if (portOfTrack.GetValueOrDefault(track) != port)
        {
            Add(track, source.Ports.Choose(port, message.Tick));
        }

        Add(track, message);
    }

    private void Add(int track, MidiFileEvent added)
    {
        if (source.Ports.ChosenBy(added) is int port)
        {
            portOfTrack[track] = port;
        }

        tracks[track].Add(tracks[track] is [.., var last] && last.Tick > added.Tick ? added with { Tick = last.Tick } : added);
    }
}
