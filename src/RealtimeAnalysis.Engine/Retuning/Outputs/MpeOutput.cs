using System.Numerics;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>An MPE lower zone: channel 1 takes what concerns all notes, and each note has a member channel.</summary>
internal sealed class MpeOutput(OutputParts parts) : BendOutput(parts, bendsTails: false)
{
    // What each part's own pedals would hold.
    private readonly RingingNotes[] ringing = new RingingNotes[16];

    // For each channel, a note whose bend waits for the release of another there.
    private readonly Note?[] waiting = new Note?[16];
    private int memberCount = 15, releasingChannels;

    // The synthesizer is known to have the zone; it may have it, and must be told in the end.
    private bool isOpen, wasOpened;

    protected override ReadOnlySpan<OutChannel> NoteChannels => Channels.AsSpan(1, memberCount);

    private OutChannel Master => Channels[0];

    public override void Configure(Routing routing, int drumChannels)
    {
        int members = Math.Clamp(BitOperations.TrailingZeroCount(drumChannels) - 1, 1, 15);
        (isOpen, memberCount) = (isOpen && members == memberCount, members);
        base.Configure(routing, drumChannels);
    }

    public override void ExpectRelease(Note note) =>
        releasingChannels |= note is { IsTuned: true, IsOnAir: true } ? 1 << note.OutChannel : 0;

    public override void Retune(Note note)
    {
        bool isBesideRelease = ((releasingChannels >> note.OutChannel) & 1) != 0;
        if (isBesideRelease && note is { IsDown: true, IsOnAir: true, IsGuest: false })
        {
            // Octaves may share a channel, and the one that is released would take the other's move with it.
            waiting[note.OutChannel] = note;
        }
        else
        {
            base.Retune(note);
        }
    }

    public override void Commit(bool haveAllKeysMoved)
    {
        while (releasingChannels != 0)
        {
            int channel = int.TrailingZeroCount(releasingChannels);
            releasingChannels &= releasingChannels - 1;
            if (waiting[channel] is { } note)
            {
                waiting[channel] = null;
                base.Retune(note);
            }
        }
    }

    public override void Forget()
    {
        base.Forget();
        Array.Clear(ringing);
        isOpen = false;
    }

    public override void Close(bool isForGood)
    {
        if (wasOpened && (isForGood || !Input.IsMpe))
        {
            int selected = isForGood ? Controller.NullRpn : Input.SelectedParameter(Master.Number);
            Outbox.SetRpn(Master.Number, Controller.MpeZoneRpn, 0, selected);
        }

        wasOpened = false;
        base.Close(isForGood);
    }

    protected override void SetUp(OutChannel channel, Note note)
    {
        Open();
        if (Input.HasParts || Input.IsFile)
        {
            // A player of files may know nothing of masters.
            channel.Match(Input[channel.Part], withPedals: false);
        }

        // The master channel's own pressure and timbre have gone to the master.
        channel.MatchExpression(Input.HasParts || note.InChannel != Input.Master ? Input[note.InChannel] : ChannelState.Untouched);
    }

    protected override void Start(Note note)
    {
        base.Start(note);
        if (Input.HasParts && Input[note.InChannel].IsOn(Controller.Soft) != Deepest(Controller.Soft) >= 64)
        {
            Troubles.Add(note, NoteTrouble.Controllers, unless: NoteTrouble.Misvoiced);
        }
    }

    protected override void Stop(Note note, in EngineEvent release)
    {
        base.Stop(note, release);
        CountIfHeldByAnother(note, note.IsSounding || note.IsLatched || Deepest(Controller.Sustain) >= 64);
        ringing[note.InChannel].Add(note, Input[note.InChannel]);
    }

    protected override void Express(Note note, in EngineEvent message)
    {
        if (message.Kind == EventKind.KeyPressure)
        {
            Channels[note.OutChannel].Send(new EngineEvent(EventKind.Pressure, 0, 0, message.Value));
        }
        else
        {
            base.Express(note, message);
        }
    }

    protected override void FollowSettings(int source)
    {
        Open();
        if (Input.HasParts)
        {
            base.FollowSettings(source);
        }
        else
        {
            Master.Match(Input[MidiInput.WholeInstrument], withPedals: false);
        }
    }

    protected override void Distribute(in EngineEvent message)
    {
        Open();
        bool isControl = message.Kind == EventKind.Control;
        if (isControl && Controller.IsFootPedal(message.Number))
        {
            CountIfLatchIsTaken(message);
            Master.Send(message with { Value = Deepest(message.Number) });
        }
        else if (isControl && Controller.SetsParameter(message.Number))
        {
            FollowSettings(message.Channel);
        }
        else if (!Input.HasParts)
        {
            Master.Send(message);
        }
        else
        {
            // An MPE synthesizer has one sound, and takes it from the master.
            if (message.Kind == EventKind.Program)
            {
                Master.Send(message);
            }

            SendToPart(message);
        }

        if (isControl && message.Number == Controller.ResetAll)
        {
            foreach (OutChannel member in Input.HasParts ? [] : NoteChannels)
            {
                member.DoubtControllers();
            }

            Master.Control(Controller.Sustain, Deepest(Controller.Sustain));
            Master.Control(Controller.Sostenuto, Deepest(Controller.Sostenuto));
            Master.Control(Controller.Soft, Deepest(Controller.Soft));
        }

        if (isControl)
        {
            CountNotesLeftToAnother(message.Channel);
        }
    }

    /// <summary>When a part's pedal rises under another's, its notes ring on, and so do their echoes.</summary>
    private void CountNotesLeftToAnother(int source)
    {
        int echoes = ringing[source].Follow(Input[source]);
        foreach (Note note in Input.HasParts ? Table.Notes : [])
        {
            echoes -= CountIfHeldByAnother(note, note.IsSounding) && note.InChannel == source ? 1 : 0;
        }

        if (Input.HasParts && echoes > 0 && Deepest(Controller.Sustain) >= 64)
        {
            Troubles.Add(NoteTrouble.Pedal, echoes);
        }
    }

    /// <summary>Returns whether that is news.</summary>
    private bool CountIfHeldByAnother(Note note, bool isHeld)
    {
        ChannelState own = Input[note.InChannel];
        bool isHeldByOwn = own.IsOn(Controller.Sustain) || (note.IsLatched && own.IsOn(Controller.Sostenuto));
        return Input.HasParts && note.IsTuned && note.WasSent && !note.IsOnAir && isHeld && !isHeldByOwn
            && Troubles.Add(note, NoteTrouble.Pedal);
    }

    /// <summary>A sostenuto that another part holds down already cannot catch this part's notes.</summary>
    private void CountIfLatchIsTaken(in EngineEvent pedal)
    {
        bool isTaken = pedal is { Number: Controller.Sostenuto, SevenBits: >= 64 } && !Master.IsSwitchedBy(pedal.Number, 127);
        foreach (Note note in isTaken && Input.HasParts ? Table.Notes : [])
        {
            if (note is { IsTuned: true, IsOnAir: true, IsLatched: false } && note.InChannel == pedal.Channel)
            {
                Troubles.Add(note, NoteTrouble.Pedal);
            }
        }
    }

    private int Deepest(int pedal)
    {
        int deepest = 0, drums = memberCount < 15 ? Input.DrumChannels & ~Input.DeclaredParts : 0;
        for (int channel = 0; channel < 16; channel++)
        {
            deepest = ((drums >> channel) & 1) != 0 ? deepest : Math.Max(deepest, Input[channel].Controllers[pedal]);
        }

        return deepest;
    }

    /// <summary>Waits for the first message, since the synthesizer may be connected after the engine starts.</summary>
    private void Open()
    {
        if (!isOpen)
        {
            isOpen = wasOpened = true;
            Outbox.SetRpn(Master.Number, Controller.MpeZoneRpn, memberCount);
            foreach (OutChannel member in NoteChannels)
            {
                member.SendRange(BendSemitones);
            }
        }
    }
}
