using System.Numerics;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>An MPE lower zone: channel 1 takes what concerns all notes, and each note has a member channel.</summary>
internal sealed class MpeOutput(Outbox outbox, MidiInput input, NoteTable table, ChannelShortage shortage) : BendOutput(outbox, input, table, shortage, bendsTails: false)
{
    private int memberCount = 15;
    private bool isOpen;

    protected override ReadOnlySpan<OutChannel> NoteChannels => Channels.AsSpan(1, memberCount);

    private OutChannel Master => Channels[0];

    public override void Configure(Routing routing)
    {
        memberCount = routing.HasDrumsBesideMpe ? Math.Clamp(BitOperations.TrailingZeroCount(Input.DrumChannels) - 1, 1, 15) : 15;
        base.Configure(routing);
    }

    public override void Forget()
    {
        base.Forget();
        isOpen = false;
    }

    public override void Close()
    {
        if (isOpen && !Input.IsMpe)
        {
            Outbox.SetRpn(Master.Number, Controller.MpeZoneRpn, 0, Input.SelectedParameter(Master.Number));
        }

        base.Close();
    }

    protected override void SetUp(OutChannel channel, Note note)
    {
        Open();
        if (Input.HasParts || Input.DeclaredParts != 0)
        {
            // A player of files may know nothing of masters.
            channel.Match(Input[channel.Part], withPedals: false);
        }

        // The master channel's own pressure and timbre have gone to the master.
        channel.MatchExpression(Input.HasParts || note.InChannel != Input.Master ? Input[note.InChannel] : ChannelState.Untouched);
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

    protected override void Distribute(in EngineEvent message)
    {
        Open();
        if (message.Kind == EventKind.Control && Controller.IsPedal(message.Number))
        {
            Master.Send(message with { Value = Deepest(message.Number) });
            return;
        }

        if (!Input.HasParts || message.Kind == EventKind.Program)
        {
            SendOn(Master, message);
        }

        if (Input.HasParts)
        {
            SendToPart(message);
        }

        if (message is { Kind: EventKind.Control, Number: Controller.ResetAll })
        {
            Master.Send(new EngineEvent(EventKind.Control, 0, Controller.Sustain, Deepest(Controller.Sustain)));
            Master.Send(new EngineEvent(EventKind.Control, 0, Controller.Sostenuto, Deepest(Controller.Sostenuto)));
        }
    }

    private int Deepest(int pedal)
    {
        int deepest = 0;
        for (int channel = 0; channel < 16; channel++)
        {
            bool isDrums = memberCount < 15 && Input.IsDrumChannel(channel);
            deepest = isDrums ? deepest : Math.Max(deepest, Input[channel].Controllers[pedal]);
        }

        return deepest;
    }

    /// <summary>Waits for the first message, since the synthesizer may be connected after the engine starts.</summary>
    private void Open()
    {
        if (!isOpen)
        {
            isOpen = true;
            Outbox.SetRpn(Master.Number, Controller.MpeZoneRpn, memberCount);
            foreach (OutChannel member in NoteChannels)
            {
                SendBendRange(member);
            }
        }
    }
}
