using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Engine.Retuning.Parts;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>The settings that decide which messages go where.</summary>
internal readonly record struct Routing(TuningOutput Output, bool IsBypassed, bool HasDrumsBesideMpe, bool AssumesMpe, int BendSemitones)
{
    public static Routing Of(in ParameterValues settings)
    {
        var output = (TuningOutput)settings[ParameterId.Output];
        float range = settings[output == TuningOutput.Mpe ? ParameterId.MpeBendRange : ParameterId.MultichannelBendRange];
        bool hasDrums = output == TuningOutput.Mpe && settings.IsOn(ParameterId.Drums);
        return new Routing(output, settings.IsOn(ParameterId.Bypass), hasDrums, settings.IsOn(ParameterId.MpeInput), (int)range);
    }
}

/// <summary>Hands each message to the chosen output, or past it, and changes output without leaving a pedal or a bend behind.</summary>
internal sealed partial class Router : IDisposable
{
    private readonly ChannelState[] states = SpareParts.Channels.Take();
    private readonly NoteTable table;
    private readonly NoteOutput plain;
    private readonly DrumOutput drums;
    private readonly NoteOutput[] outputs;
    private readonly PitchHandover handover;
    private (NoteOutput Output, bool HasDrumsBesideMpe, bool HasParts, bool IsMpe) layout;

    // As they were when this layout began: the input can turn to MPE before the layout does.
    private int kits, drumChannels;

    public Router(NoteTable table, PitchPlanner planner, MtsEspMaster mtsEsp)
    {
        this.table = table;
        Input = new MidiInput(states[..MidiInput.StateCount]);
        Feed = new InstrumentFeed(this, table);
        ChannelState[] told = states[MidiInput.StateCount..];
        Array.ForEach(told, state => state.Clear());
        OutChannel[] channels = [.. told.Select((state, number) => new OutChannel(number, Outbox, state))];
        OutputParts parts = new(Outbox, Input, table, Troubles, channels);
        (plain, drums) = (new NoteOutput(parts), new DrumOutput(parts));
        (handover, partReader) = (new PitchHandover(Outbox, Input), new PartSysExReader(Input, Feed));
        outputs =
        [
            new MpeOutput(parts),
            new MultichannelOutput(parts),
            new MtsOutput(parts, planner),
            new ExpressionOutput(parts),
            new MtsEspOutput(parts, planner, mtsEsp),
        ];
        layout = (plain, false, false, false);
    }

    public Outbox Outbox { get; } = new();

    public InstrumentFeed Feed { get; }

    public MidiInput Input { get; }

    public TroubleCounts Troubles { get; } = new();

    public Routing Routing { get; private set; }

    public NoteOutput Output => layout.Output;

    private bool ExpectsDrums => Routing.HasDrumsBesideMpe || Routing.Output != TuningOutput.Mpe;

    private int DrumChannels => ExpectsDrums ? Input.DrumChannels : 0;

    /// <summary>The channels that need one of the synthesizer's kept for their drums, even while they play none.</summary>
    private int Kits => ExpectsDrums && Output is BendOutput ? Input.Kits : 0;

    public void Dispose() => SpareParts.Channels.Return(states);

    public void Declare(HostCapabilities host)
    {
        (Outbox.LeavesParameterSelected, Outbox.HasFixedBendRange) = (host.HasOneValuePerSample, host.HasFixedBendRange);
        (Outbox.Cable.IsAbsent, Input.Pitch.FoldsMasterTuning) = (host.IsInProcess, host.IsInProcess);
        (Input.DeclaredParts, Input.DeclaredKits) = (host.PartChannels, host.DrumChannels);
        Input.Pitch.DropsOldTuning = host.DropsOldTuning;
    }

    public bool IsDrums(int channel) => ((DrumChannels >> channel) & 1) != 0;

    public bool Tunes(int channel) => !Routing.IsBypassed && !IsDrums(channel);

    /// <summary>Whether a channel's message is for pitched notes, and not for drums alone.</summary>
    public bool ConcernsParts(in EngineEvent message) => !IsDrums(message.Channel) || Input.OutlastsDrums(message);

    /// <summary>Whether a channel's all-notes-off reaches a note.</summary>
    public bool Covers(int channel, Note note) =>
        channel == note.InChannel || (Input.IsMpe && channel == Input.Master) || (Output is BendOutput && note.IsTuned && Tunes(channel) && !Input.HasParts);

    public bool MustCutNotesFor(Routing routing)
    {
        // Parts can appear under held notes: see BendOutput.SplitIntoParts.
        var next = LayoutOf(routing);
        next.HasParts &= layout.HasParts;
        return next != layout && (next.Output != Output || Output is BendOutput || next.IsMpe != layout.IsMpe);
    }

    /// <summary>No note may sound if <see cref="MustCutNotesFor"/> said so.</summary>
    public void Use(Routing routing)
    {
        bool isSwitch = MustCutNotesFor(routing), hadParts = layout.HasParts;
        if (isSwitch)
        {
            Output.Close(isForGood: false);
            drums.Leave(kits);
            drums.Seat(kits = 0, avoidsZone: false);
        }

        (Routing, layout) = (routing, LayoutOf(routing));
        table.SharesStrings = !layout.HasParts || Input.IsMpe;
        table.SharesPedals = table.SharesStrings || Output is MpeOutput;
        SeatDrums();
        if (isSwitch)
        {
            Output.Resume(~drumChannels);
            drums.Resume(drumChannels | kits);
        }
        else if (layout.HasParts && !hadParts)
        {
            (Output as BendOutput)?.SplitIntoParts();
        }
    }

    /// <param name="note">The note that the message is for, if it is for one that is known.</param>
    public void Send(in EngineEvent message, Note? note)
    {
        Outbox.Tag = message.Tag;
        Feed.Send(message, note);
        if (note is not null)
        {
            SendForNote(message, note);
        }
        else if (message.Kind is EventKind.Control or EventKind.Program or EventKind.Pressure or EventKind.Bend)
        {
            SendForChannel(message);
        }
        else if (message.Kind == EventKind.System)
        {
            Outbox.Send(message);
        }
        else if (!IsOnAir(drums.RouteOf(message.Channel), message.Number))
        {
            // The note may have begun before this engine was inserted, and must still end.
            drums.Forward(message);
        }
    }

    /// <summary>Lifts the pedals and centres the wheels, whose return the engine may have missed.</summary>
    public void LetGo()
    {
        for (int channel = 0; channel < 16; channel++)
        {
            foreach (int pedal in (ReadOnlySpan<int>)[Controller.Sustain, Controller.Sostenuto, Controller.Soft, Controller.Hold2])
            {
                if (Input[channel].Controllers[pedal] > 0)
                {
                    Send(new EngineEvent(EventKind.Control, channel, pedal, 0), null);
                }
            }

            if (Input.Pitch[channel].Wheel != 0)
            {
                Send(new EngineEvent(EventKind.Bend, channel, 0, 0), null);
            }
        }

        Output.CatchUp(atOnce: true);
    }

    public void SilenceEveryChannel()
    {
        Feed.Silence();
        for (int channel = 0; channel < 16; channel++)
        {
            foreach (int controller in (ReadOnlySpan<int>)[Controller.Sustain, Controller.Sostenuto, Controller.AllNotesOff, Controller.AllSoundOff])
            {
                Outbox.Control(channel, controller, 0);
            }
        }
    }

    private bool IsKit(int channel) => (((kits | drumChannels) >> channel) & 1) != 0;

    private void SendForNote(in EngineEvent message, Note note)
    {
        if (message.Kind == EventKind.NoteOn)
        {
            Input.Begin(note);
            FollowParts();
            CountAtStart(note);
        }
        else if (message.Kind == EventKind.NoteOff)
        {
            Input.Pitch.Release(note);
            if (note.IsTuned && PlayedPitch.CameTuned(note))
            {
                Troubles.Add(note, NoteTrouble.OwnTuning);
            }
        }

        (note.IsTuned ? Output : drums).SendForNote(note, message);
        if (message.Kind == EventKind.NoteOn)
        {
            CountCollisionsWith(note);
        }
    }

    /// <summary>A transposition that brings two held keys of a part together gives them one release.</summary>
    private void CountCollisionsWith(Note note)
    {
        foreach (Note other in table.Notes)
        {
            if (other.IsOnAir && other.OutKey == note.OutKey && other.OutChannel == note.OutChannel
                && other.InChannel == note.InChannel && other.Strike.Number != note.Strike.Number)
            {
                Troubles.Add(other, NoteTrouble.Bend);
                Troubles.Add(note, NoteTrouble.Bend);
            }
        }
    }

    private void CountAtStart(Note note)
    {
        ChannelState part = Input[note.InChannel];
        bool isMoved = Output is BendOutput && (note.IsTuned || drums.RouteOf(note.InChannel) != note.InChannel);
        if ((isMoved && part.Settings.HasForgotten) || (Output is BendOutput && partReader.IsTied(note.InChannel, isMoved)))
        {
            Troubles.Add(note, NoteTrouble.PartSetting);
        }

        if (note.IsTuned && (part.JoinsNotes || note.GlideSource >= 0))
        {
            Troubles.Add(note, NoteTrouble.Legato);
        }
    }

    private void SendForChannel(in EngineEvent message)
    {
        Input.WatchDrums(message);
        FollowDrums();
        bool concernsParts = ConcernsParts(message), isKit = IsKit(message.Channel);
        Input.Take(message, isDrums: !concernsParts);
        FollowParts();
        if (message.Kind == EventKind.Bend || Input.SetsPitch(message) || message.Number == Controller.ResetAll)
        {
            FollowKeys(readsTables: false);
        }

        if (isKit)
        {
            drums.Forward(message);
        }

        // Only an output that moves notes has other channels for a kit's pitched ones.
        if (!isKit || (concernsParts && Output is BendOutput))
        {
            Output.Forward(message);
        }
    }

    /// <summary>Brings the notes that sound up to date with the player's transposition and tables.</summary>
    private void FollowKeys(bool readsTables)
    {
        foreach (Note note in table.Notes)
        {
            if (note.IsTuned && note.WasSent && (note.IsOnAir || (note.IsSounding && !Input.Pitch.DropsOldTuning)))
            {
                if (readsTables && note.IsOnAir)
                {
                    Input.Pitch.ReadTables(note);
                }

                if (Input.Pitch.Update(note))
                {
                    Output.FollowKey(note);
                }
            }
        }
    }

    private void FollowParts()
    {
        if (Input.HasParts && !layout.HasParts && !MustCutNotesFor(Routing))
        {
            Use(Routing);
        }
    }

    private void FollowDrums()
    {
        if ((kits, drumChannels) != (Kits, DrumChannels) && layout.IsMpe == Input.IsMpe)
        {
            SeatDrums();
        }
    }

    private void SeatDrums()
    {
        (kits, drumChannels) = (Kits, DrumChannels);
        for (int added = drums.Seat(kits, avoidsZone: Output is MpeOutput); added != 0; added &= added - 1)
        {
            int channel = int.TrailingZeroCount(added);
            (Output as BendOutput)?.Vacate(drums.RouteOf(channel), channel);
        }

        for (int channel = 0; channel < 16; channel++)
        {
            handover.Change(channel, drums.RouteOf(channel), IsKit(channel) ? Folded.Nothing : Output.Folds);
        }

        Output.Configure(Routing, drums.Taken);
    }

    private (NoteOutput Output, bool HasDrumsBesideMpe, bool HasParts, bool IsMpe) LayoutOf(Routing routing) =>
        (routing.IsBypassed ? plain : outputs[(int)routing.Output], routing.HasDrumsBesideMpe, Input.HasParts, Input.IsMpe);

    private bool IsOnAir(int channel, int key)
    {
        foreach (Note note in table.Notes)
        {
            if (note.IsOnAir && note.OutChannel == channel && note.OutKey == key)
            {
                return true;
            }
        }

        return false;
    }
}
