using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Spreads notes over every channel but the drums', each with its part's program and controllers.</summary>
internal sealed class MultichannelOutput : BendOutput
{
    private readonly OutChannel[] melodic;

    public MultichannelOutput(Outbox outbox, MidiInput input, NoteTable table, ChannelShortage shortage)
        : base(outbox, input, table, shortage, bendsTails: true) =>
        melodic = [.. Channels.Where(channel => channel.Number != MidiInput.DrumChannel)];

    protected override ReadOnlySpan<OutChannel> NoteChannels => melodic;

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

        foreach (OutChannel channel in melodic)
        {
            SendOn(channel, message);
        }
    }
}
