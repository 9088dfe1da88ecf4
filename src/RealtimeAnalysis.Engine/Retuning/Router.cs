using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Outputs;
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
internal sealed class Router
{
    private readonly NoteTable table;
    private readonly NoteOutput plain;
    private readonly NoteOutput[] outputs;
    private (NoteOutput Output, bool HasDrumsBesideMpe, bool HasParts, bool IsMpe) layout;

    // As they were when this layout began: the input can turn to MPE before the layout does.
    private int drumChannels;

    public Router(NoteTable table, PitchPlanner planner, MtsEspMaster mtsEsp)
    {
        this.table = table;
        Feed = new InstrumentFeed(this, table);
        plain = new NoteOutput(Outbox, Input);
        outputs =
        [
            new MpeOutput(Outbox, Input, table, Shortage),
            new MultichannelOutput(Outbox, Input, table, Shortage),
            new MtsOutput(Outbox, Input),
            new ExpressionOutput(Outbox, Input),
            new MtsEspOutput(Outbox, Input, table, planner, mtsEsp),
        ];
        layout = (plain, false, false, false);
    }

    public Outbox Outbox { get; } = new();

    public InstrumentFeed Feed { get; }

    public MidiInput Input { get; } = new();

    public ChannelShortage Shortage { get; } = new();

    public Routing Routing { get; private set; }

    public NoteOutput Output => layout.Output;

    private int DrumChannels => !Input.IsMpe && (Routing.HasDrumsBesideMpe || Routing.Output != TuningOutput.Mpe) ? Input.DrumChannels : 0;

    public bool IsDrums(int channel) => ((DrumChannels >> channel) & 1) != 0;

    public bool Tunes(int channel) => !Routing.IsBypassed && !IsDrums(channel);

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
            Output.Close();
            plain.Leave(Output is BendOutput ? drumChannels : 0);
        }

        (Routing, layout) = (routing, LayoutOf(routing));
        drumChannels = DrumChannels;
        table.SharesPedals = !layout.HasParts || Output is MpeOutput;
        Output.Configure(routing);
        if (isSwitch)
        {
            Output.Resume(~drumChannels);
            plain.Resume(drumChannels);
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
            Input.PlayedChannels |= 1 << note.InChannel;
            if (message.Kind == EventKind.NoteOff)
            {
                Input.Release(note);
            }

            (note.IsTuned ? Output : plain).SendForNote(note, message);
        }
        else if (message.Kind is EventKind.Control or EventKind.Program or EventKind.Pressure or EventKind.Bend)
        {
            Input.Take(message, IsDrums(message.Channel));
            (IsDrums(message.Channel) ? plain : Output).Forward(message);
        }
        else if (message.Kind == EventKind.System || !IsOnAir(message.Channel, message.Number))
        {
            // The note may have begun before this engine was inserted, and must still end.
            Outbox.Send(message);
        }
    }

    public void SendSystem(in EngineEvent message, ReadOnlySpan<byte> sysEx, bool isReset)
    {
        if (isReset)
        {
            // A synthesizer that ignores the reset would keep pedals that are about to be forgotten.
            LetGo();
            Outbox.Tag = message.Tag;
        }

        _ = message.Kind == EventKind.SysEx ? Outbox.SendSysEx(sysEx) : Outbox.Send(message);
        if (isReset)
        {
            Input.Clear();
            Output.Forget();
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

            if (Input.Wheel(channel) != 0)
            {
                Send(new EngineEvent(EventKind.Bend, channel, 0, 0), null);
            }
        }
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
