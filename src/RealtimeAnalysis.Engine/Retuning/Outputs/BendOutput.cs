using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Tunes by pitch bend, and so spreads the notes over channels. The player's wheel is added to each bend.</summary>
internal abstract class BendOutput(Outbox outbox, MidiInput input, NoteTable table, ChannelShortage shortage, bool bendsTails) : NoteOutput(outbox, input)
{
    // Past this a note moves to the nearest key, which leaves the bend room for the wheel.
    private const float FarthestCents = 150;

    private readonly ChannelChooser chooser = new(table, input, shortage, bendsTails);
    private long releases;

    /// <summary>All sixteen.</summary>
    protected OutChannel[] Channels { get; } = [.. Enumerable.Range(0, 16).Select(number => new OutChannel(number, outbox))];

    protected int BendSemitones { get; private set; }

    /// <summary>The channels that take notes.</summary>
    protected abstract ReadOnlySpan<OutChannel> NoteChannels { get; }

    public override void Configure(Routing routing)
    {
        if (BendSemitones == routing.BendSemitones)
        {
            return;
        }

        BendSemitones = routing.BendSemitones;
        foreach (OutChannel channel in NoteChannels)
        {
            if (channel.HasBendRange)
            {
                SendBendRange(channel);
            }
        }

        RetuneAll();
    }

    public override void Retune(Note note)
    {
        OutChannel channel = Channels[note.OutChannel];
        if (note.IsOnAir && !note.IsGuest && BendOf(note) != channel.Bend && (note.IsDown || !HasHeldNote(channel)))
        {
            channel.SendBend(BendOf(note));
        }
    }

    public override void Forward(in EngineEvent message)
    {
        bool isControl = message.Kind == EventKind.Control;
        bool isOwnParameter = Input.SelectedParameter(message.Channel) is Controller.BendRangeRpn or Controller.MpeZoneRpn or Controller.NullRpn;
        if (message.Kind == EventKind.Bend || (isControl && Controller.SetsParameter(message.Number) && isOwnParameter))
        {
            RetuneAll();
        }
        else if (Input.IsPerNote(message))
        {
            SendToNotesOf(message);
        }
        else if (!isControl || !Controller.SelectsParameter(message.Number))
        {
            // Omni and mono modes would undo the spreading of notes; all that remains of them is that they end notes.
            Distribute(isControl && message.Number > Controller.AllNotesOff ? message with { Number = Controller.AllNotesOff, Value = 0 } : message);
            if (isControl && message.Number == Controller.ResetAll)
            {
                RetuneAll();
            }
        }
    }

    /// <summary>Hands each channel from the whole instrument to the part whose note it holds, so that no note need end.</summary>
    public void SplitIntoParts()
    {
        foreach (OutChannel channel in NoteChannels)
        {
            channel.Part = OutChannel.Nobody;
            foreach (Note note in table.Notes)
            {
                channel.Part = note.IsTuned && note.WasSent && note.OutChannel == channel.Number ? note.InChannel : channel.Part;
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

    public override void Forget()
    {
        foreach (OutChannel channel in Channels)
        {
            channel.Forget();
        }
    }

    public override void Close()
    {
        foreach (OutChannel channel in Channels)
        {
            channel.LiftPedals();
            if (channel.Bend != 0)
            {
                channel.SendBend(0);
            }

            if (channel.HasBendRange)
            {
                Outbox.SetRpn(channel.Number, Controller.BendRangeRpn, (int)Input.RangeSemitones(channel.Number), Input.SelectedParameter(channel.Number));
            }

            channel.Part = OutChannel.Nobody;
        }

        Forget();
    }

    protected override void Start(Note note)
    {
        float farthest = Math.Min(FarthestCents, 75 * BendSemitones);
        note.OutKey = Math.Abs(note.Cents) > farthest ? Math.Clamp(note.Key + (int)MathF.Round(note.Cents / 100), 0, 127) : note.Key;
        OutChannel channel = chooser.Choose(NoteChannels, note, BendOf(note), BendSemitones * 100f / 8192);
        (note.OutChannel, channel.LastKey) = (channel.Number, note.OutKey);
        if (!note.IsGuest)
        {
            channel.Part = Input.PartOf(note.InChannel);
            SetUp(channel, note);
            channel.SendBend(BendOf(note));
        }

        base.Start(note);
    }

    protected override void Stop(Note note, in EngineEvent release)
    {
        Channels[note.OutChannel].ReleaseOrder = ++releases;
        base.Stop(note, release);
    }

    /// <summary>MIDI can silence only a whole channel, so a note that shares one is left to the pedal.</summary>
    protected override void Choke(Note note, in EngineEvent choke)
    {
        foreach (Note other in table.Notes)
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

    /// <summary>Sends a message that concerns a whole part.</summary>
    protected abstract void Distribute(in EngineEvent message);

    protected void SendBendRange(OutChannel channel)
    {
        Outbox.SetRpn(channel.Number, Controller.BendRangeRpn, BendSemitones);
        channel.HasBendRange = true;
    }

    /// <summary>Sends a message, after the parameter number that the player selected if it is data entry.</summary>
    protected void SendOn(OutChannel channel, in EngineEvent message)
    {
        if (message.Kind == EventKind.Control && Controller.SetsParameter(message.Number))
        {
            Outbox.Select(channel.Number, Input.SelectedParameter(message.Channel));
        }

        channel.Send(message);
    }

    protected void SendToPart(in EngineEvent message)
    {
        foreach (OutChannel channel in NoteChannels)
        {
            if (channel.Part == message.Channel)
            {
                SendOn(channel, message);
            }
        }
    }

    private bool HasHeldNote(OutChannel channel)
    {
        foreach (Note note in table.Notes)
        {
            if (note.IsDown && note.IsOnAir && note.OutChannel == channel.Number)
            {
                return true;
            }
        }

        return false;
    }

    private int BendOf(Note note)
    {
        float cents = note.PlayedCents + Input.WheelCents(note) - (100 * (note.OutKey - note.Key));
        return (int)Math.Clamp(MathF.Round(cents * 81.92f / BendSemitones), -8192, 8191);
    }

    /// <summary>Bends each channel for its latest note, a held one before a pedalled one.</summary>
    private void RetuneAll()
    {
        int done = 0;
        for (int pass = 0; pass < (bendsTails ? 2 : 1); pass++)
        {
            for (int at = table.Notes.Length - 1; at >= 0; at--)
            {
                Note note = table.Notes[at];
                if (note.IsTuned && !note.IsGuest && (pass == 0 ? note.IsOnAir : note.WasSent && note.IsSounding) && ((done >> note.OutChannel) & 1) == 0)
                {
                    done |= 1 << note.OutChannel;
                    if (BendOf(note) != Channels[note.OutChannel].Bend)
                    {
                        Channels[note.OutChannel].SendBend(BendOf(note));
                    }
                }
            }
        }
    }

    private void SendToNotesOf(in EngineEvent message)
    {
        int done = 0;
        foreach (Note note in table.Notes)
        {
            if (note.IsTuned && note.IsOnAir && note.InChannel == message.Channel && ((done >> note.OutChannel) & 1) == 0)
            {
                done |= 1 << note.OutChannel;
                Channels[note.OutChannel].Send(message);
            }
        }
    }
}
