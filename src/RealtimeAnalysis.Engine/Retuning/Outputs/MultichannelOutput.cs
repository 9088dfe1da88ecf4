using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Spreads notes over every channel but the drums', each with its part's program and controllers.</summary>
internal sealed class MultichannelOutput(Outbox outbox, MidiInput input, NoteTable table, ChannelShortage shortage) : BendOutput(outbox, input, table, shortage, bendsTails: true)
{
    private readonly OutChannel[] melodic = new OutChannel[16];
    private int melodicCount;

    protected override ReadOnlySpan<OutChannel> NoteChannels => melodic.AsSpan(0, melodicCount);

    public override void Configure(Routing routing)
    {
        melodicCount = 0;
        foreach (OutChannel channel in Channels)
        {
            if (channel.Number != GeneralMidi.DrumChannel && !Input.IsDrumChannel(channel.Number))
            {
                melodic[melodicCount++] = channel;
            }
        }

        base.Configure(routing);
    }

    protected override void SetUp(OutChannel channel, Note note)
    {
        if (!channel.HasBendRange)
        {
            SendBendRange(channel);
        }

        channel.Match(Input[channel.Part], withPedals: true);
        channel.MatchExpression(Input[note.InChannel]);
    }

    protected override void Distribute(in EngineEvent message)
    {
        if (Input.HasParts)
        {
            SendToPart(message);
            return;
        }

        foreach (OutChannel channel in NoteChannels)
        {
            SendOn(channel, message);
        }
    }
}
