using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Tunes by pitch bend, and so spreads the notes over channels. Each channel is brought to the state of the part whose
/// note it takes, and all that the player does to the pitch is added to its bend.
/// </summary>
internal abstract partial class BendOutput : NoteOutput
{
    // Past this a note moves to the nearest key, which leaves the bend room for the wheel.
    private const float FarthestCents = 150;

    private readonly ChannelChooser chooser;
    private readonly ChannelBender bender;
    private readonly Backlog backlog;
    private readonly bool bendsTails;
    private long releases;

    protected BendOutput(OutputParts parts, bool bendsTails) : base(parts)
    {
        (this.bendsTails, Channels) = (bendsTails, parts.Channels);
        chooser = new ChannelChooser(Table, Input, Troubles, bendsTails);
        bender = new ChannelBender(Outbox, Input, Table, Troubles, bendsTails);
        backlog = new Backlog(Outbox.Cable, Settle);
    }

    public override Folded Folds => Folded.Keys | Folded.Cents;

    /// <summary>All sixteen.</summary>
    protected OutChannel[] Channels { get; }

    protected int BendSemitones => bender.RangeSemitones;

    /// <summary>The channels that take notes.</summary>
    protected abstract ReadOnlySpan<OutChannel> NoteChannels { get; }

    public override int BytesToRetune(int notes) => 3 * notes;

    public override void Configure(Routing routing, int drumChannels)
    {
        if (BendSemitones == routing.BendSemitones)
        {
            return;
        }

        bender.RangeSemitones = routing.BendSemitones;
        foreach (OutChannel channel in NoteChannels)
        {
            if (channel.RangeSemitones != 0)
            {
                channel.SendRange(BendSemitones);
            }
        }

        backlog.Add(ChannelsWithNotes(), Owed.Bend, atOnce: true);
    }

    public override void Retune(Note note)
    {
        OutChannel channel = Channels[note.OutChannel];
        if (!note.IsOnAir || note.IsGuest || !(note.IsDown || LatestHeldOn(channel) is null))
        {
            return;
        }

        if (bendsTails && note.IsDown && Outbox.Cable.IsCrowded)
        {
            // Each note of a chord may move all before it. They wait for the last, and so move once.
            channel.Steps = bender.StepsOf(note);
            backlog.AddForLater(1 << channel.Number, Owed.Bend, isPressing: true);
            if (NoteTuner.JumpDueSeconds(note, Outbox.Cable.Seconds) is double due)
            {
                backlog.Hurry(1 << channel.Number, due);
            }
        }
        else
        {
            bender.Follow(channel, note);
        }
    }

    /// <summary>Hands each channel from the whole instrument to the part whose note it holds, so that no note need end.</summary>
    public void SplitIntoParts()
    {
        foreach (OutChannel channel in NoteChannels)
        {
            channel.Part = OutChannel.Nobody;
            foreach (Note note in Table.Notes)
            {
                channel.Part = IsOn(channel, note) ? note.InChannel : channel.Part;
            }

            if (channel.Part == OutChannel.Nobody)
            {
                channel.LiftPedals();
            }
            else if (bendsTails)
            {
                channel.Match(Input[channel.Part], withPedals: true);
            }
        }
    }

    /// <summary>Ends the notes on a channel that drums need, and sets it up as the player has the drums' own.</summary>
    public void Vacate(int number, int source)
    {
        OutChannel channel = Channels[number];
        foreach (Note note in Table.Notes)
        {
            if (IsOn(channel, note))
            {
                SendForNote(note, new EngineEvent(EventKind.NoteOff, 0, 0, 64));
                note.WasSent = false;
            }
        }

        backlog.Cancel(number);
        if (channel.IsUsed || number != source)
        {
            GiveBack(channel, source);
            channel.Forget();
        }
    }

    public override void Forget()
    {
        foreach (OutChannel channel in Channels)
        {
            channel.Forget();
        }
    }

    public override void Reset()
    {
        Forget();
        chooser.Reset();
        foreach (OutChannel channel in Channels)
        {
            channel.Reset();
        }
    }

    public override void Close(bool isForGood)
    {
        foreach (OutChannel channel in Channels)
        {
            backlog.Cancel(channel.Number);
            if (isForGood)
            {
                channel.GiveBack(rangeSemitones: 2, ChannelState.Unset, Controller.NullRpn);
            }
            else if (channel.IsUsed || channel.HasOurRange || ((Input.HeardChannels >> channel.Number) & 1) != 0)
            {
                GiveBack(channel, channel.Number);
            }
        }

        Forget();
    }

    protected override void Start(Note note)
    {
        float farthest = Math.Min(FarthestCents, 75 * BendSemitones), cents = note.Cents + note.KeyCents;
        note.OutKey = Math.Abs(cents) > farthest ? Math.Clamp(note.Key + (int)MathF.Round(cents / 100), 0, 127) : note.Key;
        note.KeysMovedByPlayer = Math.Abs(cents) > farthest ? (int)MathF.Round(note.KeyCents / 100) : 0;
        OutChannel channel = chooser.Choose(NoteChannels, note, bender.StepsOf(note), BendSemitones * 100f / 8192);
        int glideSource = chooser.Seat(note, channel);
        if (!note.IsGuest)
        {
            (channel.Part, channel.Source) = (Input.PartOf(note.InChannel), note.InChannel);
            backlog.Cancel(channel.Number);
            SetUp(channel, note);
            channel.MatchMode(Input.IsMpe ? ChannelState.Unset : Input[note.InChannel].Mono);
            bender.Prepare(channel, note);
        }

        _ = glideSource >= 0 && Outbox.Control(channel.Number, Controller.PortamentoSource, glideSource);
        _ = note.VelocityLow >= 0 && Outbox.Control(channel.Number, Controller.VelocityLow, note.VelocityLow);
        base.Start(note);
        CountStrayNotes();
    }

    protected override void Stop(Note note, in EngineEvent release)
    {
        OutChannel channel = Channels[note.OutChannel];
        if (!bendsTails || (Input[Input.PartOf(note.InChannel)].IsOn(Controller.Sustain) && channel.IsSwitchedBy(Controller.Sustain, 127)))
        {
            // The last chance to reach this note, or for the pedal to catch it.
            backlog.Settle(channel.Number);
        }

        (channel.ReleaseOrder, channel.HeldSeconds) = (++releases, Outbox.Cable.Seconds);
        note.LastAskedCents = bender.AskedCents(note);
        base.Stop(note, release);
        channel.Release(note);
        if (!note.IsGuest && Input[note.InChannel].IsLegato && LatestHeldOn(channel) is { } earlier)
        {
            // A mono synthesizer returns to the key that is still down.
            earlier.IsGuest = false;
            Retune(earlier);
        }
    }

    /// <summary>MIDI can silence only a whole channel, so a note that shares one is left to the pedal.</summary>
    protected override void Choke(Note note, in EngineEvent choke)
    {
        foreach (Note other in Table.Notes)
        {
            if (other.IsSounding && other.WasSent && other.OutChannel == note.OutChannel)
            {
                return;
            }
        }

        Outbox.Control(note.OutChannel, Controller.AllSoundOff, 0);
    }

    protected override void Express(Note note, in EngineEvent message)
    {
        if (message is { Kind: EventKind.Expression, ExpressionId: EngineEvent.Brightness })
        {
            float level = 127 * Math.Clamp(message.Value, 0, 1);
            Channels[note.OutChannel].Send(new EngineEvent(EventKind.Control, 0, Controller.Timbre, level));
        }
        else
        {
            base.Express(note, message);
        }
    }

    /// <summary>Readies a channel for a note of its part.</summary>
    protected abstract void SetUp(OutChannel channel, Note note);

    private static bool IsOn(OutChannel channel, Note note) =>
        note.IsTuned && note.WasSent && note.OutChannel == channel.Number;

    private void GiveBack(OutChannel channel, int source)
    {
        ChannelState own = Input[source];
        channel.Match(own, withPedals: false);
        channel.GiveBack((int)Math.Abs(Input.Pitch.RangeSemitones(source)), own.Mono, Input.SelectedParameter(source));
    }

    private Note? LatestHeldOn(OutChannel channel)
    {
        Note? latest = null;
        foreach (Note note in Table.Notes)
        {
            latest = note.IsDown && note.IsOnAir && note.OutChannel == channel.Number ? note : latest;
        }

        return latest;
    }
}
