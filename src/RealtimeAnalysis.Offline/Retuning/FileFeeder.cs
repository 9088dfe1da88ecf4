using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>
/// Hands a MIDI file to an engine one moment at a time. Ahead of time the engine learns only which channels play and which
/// are drums, so that it can share out channels; the tuning sees no future event.
/// </summary>
internal sealed class FileFeeder
{
    // Each may become fifteen messages, which must fit the engine's output.
    private const int MostEventsAtOnce = 384;

    private readonly Queue<int>?[] idsOnKey = new Queue<int>?[16 * 128];
    private readonly int wantedChannels;

    public FileFeeder(MidiFile file, AudioEngine engine)
    {
        Events = [.. file.InPlayingOrder()];
        DrumChannels drums = new();
        int parts = 0;
        bool isMpe = engine.Settings.IsOn(ParameterId.MpeInput);
        foreach ((_, _, _, MidiFileEvent each) in Events)
        {
            drums.Observe(each);
            isMpe |= each is { Status: 0xB0 or 0xBF, Data1: Controller.RpnLow, Data2: Controller.MpeZoneRpn };
            parts |= each.IsNoteOn && !drums.Has(each.Channel) ? 1 << each.Channel : 0;
            DrumChannels |= each.IsNoteOn && drums.Has(each.Channel) ? 1 << each.Channel : 0;
        }

        engine.Declare(new HostCapabilities { PartChannels = parts & ~DrumChannels, DrumChannels = DrumChannels });
        engine.SetParameter(ParameterId.Drums, DrumChannels != 0 ? 1 : 0);
        SpreadsNotes = (TuningOutput)engine.GetParameter(ParameterId.Output) is TuningOutput.Mpe or TuningOutput.Multichannel;

        // Files set up channels that they never play, and those channels are about to carry other parts' notes.
        wantedChannels = SpreadsNotes && !isMpe ? parts | DrumChannels : 0xFFFF;
    }

    public TimedMidiEvent[] Events { get; }

    /// <summary>The channels with drum notes, one bit each.</summary>
    public int DrumChannels { get; }

    /// <summary>Whether notes leave on other channels than they came.</summary>
    public bool SpreadsNotes { get; }

    /// <summary>The index of the next event.</summary>
    public int Position { get; private set; }

    public bool IsDone => Position == Events.Length;

    /// <summary>Puts the next moment's events on sample 0, each tagged with its index plus one.</summary>
    /// <param name="keep">Gets the events that are not for the engine, which come before that moment's others.</param>
    public void Feed(EventBuffer input, Action<TimedMidiEvent>? keep)
    {
        input.Clear();
        for (double seconds = Events[Position].Seconds; !IsDone && Events[Position].Seconds == seconds && input.Count < MostEventsAtOnce; Position++)
        {
            MidiFileEvent each = Events[Position].Event;
            if (each.IsChannelMessage)
            {
                Add(input, each);
            }
            else if (!each.IsMeta && input.Count > 0)
            {
                return;
            }
            else if (each.Status != MidiFileEvent.SysExStatus || !AddReset(input, [0xF0, .. each.Payload.Span]))
            {
                keep?.Invoke(Events[Position]);
            }
        }
    }

    private bool AddReset(EventBuffer input, ReadOnlySpan<byte> sysEx) =>
        GeneralMidi.IsReset(sysEx) && input.AddSysEx(0, sysEx, Position + 1);

    private void Add(EventBuffer input, MidiFileEvent each)
    {
        EngineEvent.TryFromMidi([each.Status, each.Data1, each.Data2], 0, out EngineEvent added);
        added.Tag = Position + 1;
        if (each.IsNoteOn || each.IsNoteOff)
        {
            // With ids, notes that overlap on one key each keep their length.
            Queue<int> ids = idsOnKey[(each.Channel * 128) + each.Data1] ??= [];
            if (each.IsNoteOn)
            {
                ids.Enqueue(added.NoteId = Position);
            }
            else if (ids.Count > 0)
            {
                added.NoteId = ids.Dequeue();
            }
        }
        else if (added.Kind == EventKind.Control && Controller.EndsNotes(each.Data1))
        {
            idsOnKey.AsSpan(each.Channel * 128, 128).Clear();
        }

        if (((wantedChannels >> each.Channel) & 1) != 0
            || (added.Kind == EventKind.Control && Controller.IsPedal(each.Data1)
                && each.Channel != GeneralMidi.DrumChannel))
        {
            input.Add(added);
        }
    }
}
