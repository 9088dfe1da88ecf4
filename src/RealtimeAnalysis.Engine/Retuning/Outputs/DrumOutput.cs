using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Sends drums on untuned. A kit that lies in an MPE zone's way moves to channel 10, or a free one above.</summary>
internal sealed class DrumOutput(OutputParts parts) : NoteOutput(parts)
{
    private const int AboveZone = 0xFFFF & (~0 << GeneralMidi.DrumChannel);

    private readonly int[] routes = [.. Enumerable.Range(0, 16)];
    private int kits, crowded;

    /// <summary>The synthesizer's channels that the kits have, one bit each.</summary>
    public int Taken { get; private set; }

    public int RouteOf(int channel) => routes[channel];

    /// <summary>Gives each kit a channel, which it keeps. Returns the kits that are new.</summary>
    /// <param name="channels">The player's channels that need one, one bit each.</param>
    public int Seat(int channels, bool avoidsZone)
    {
        int added = channels & ~kits;
        if (channels == kits)
        {
            return 0;
        }

        (kits, Taken, crowded) = (channels, 0, crowded & channels);
        for (int channel = 0; channel < 16; channel++)
        {
            bool stays = (((kits & ~added) >> channel) & 1) != 0;
            (routes[channel], Taken) = stays ? (routes[channel], Taken | (1 << routes[channel])) : (channel, Taken);
        }

        // From the top, so that those that need not move have their own channels first.
        for (int channel = 15; channel >= 0; channel--)
        {
            int free = (avoidsZone ? AboveZone : 0xFFFF) & ~Taken;
            if (((added >> channel) & 1) != 0)
            {
                routes[channel] = ((free >> channel) & 1) != 0 ? channel : free == 0 ? 15 : int.TrailingZeroCount(free);
                (Taken, crowded) = (Taken | (1 << routes[channel]), crowded | (free == 0 ? 1 << channel : 0));
            }
        }

        return added;
    }

    public override void Forward(in EngineEvent message) => Outbox.Send(message with { Channel = (byte)routes[message.Channel] });

    public override void Forward(in PartSysEx message)
    {
        Span<byte> data = stackalloc byte[message.Data.Length];
        message.Data.CopyTo(data);
        if (message.ValueOf(PartSetting.GsChannel, PartSetting.XgChannel) is >= 0 and < 16 and int channel)
        {
            bool isGs = message.ValueOf(PartSetting.GsChannel) >= 0;
            data[(isGs ? PartSetting.GsChannel : PartSetting.XgChannel) - message.First] = (byte)routes[channel];
        }

        Outbox.Send(new PartSysEx(routes[message.Part], message.First, data, message.Device));
    }

    protected override void Start(Note note)
    {
        note.OutChannel = routes[note.InChannel];
        if (((crowded >> note.InChannel) & 1) != 0)
        {
            Troubles.Add(note, NoteTrouble.Misvoiced);
        }

        base.Start(note);
    }
}
