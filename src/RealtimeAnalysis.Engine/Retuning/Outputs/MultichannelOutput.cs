using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Spreads notes over every channel but the drums', each with its part's program and controllers.</summary>
internal sealed class MultichannelOutput(OutputParts parts) : BendOutput(parts, bendsTails: true)
{
    private readonly OutChannel[] melodic = new OutChannel[16];
    private int melodicCount;

    protected override ReadOnlySpan<OutChannel> NoteChannels => melodic.AsSpan(0, melodicCount);

    public override void Configure(Routing routing, int drumChannels)
    {
        int taken = drumChannels | (1 << GeneralMidi.DrumChannel);
        melodicCount = 0;
        foreach (OutChannel channel in Channels)
        {
            // Where drums have every channel, a pitched note must still go somewhere.
            if (((taken >> channel.Number) & 1) == 0 || (taken == 0xFFFF && channel.Number == 0))
            {
                melodic[melodicCount++] = channel;
            }
        }

        base.Configure(routing, drumChannels);
    }

    protected override void SetUp(OutChannel channel, Note note)
    {
        channel.Match(Input[channel.Part], withPedals: true);
        channel.MatchExpression(Input[note.InChannel]);
    }

    protected override void Distribute(in EngineEvent message) => SendToPart(message);
}
