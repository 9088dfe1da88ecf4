namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Follows which channels play drums: channel 10, unless GS, XG, GM2 or MPE messages say otherwise.</summary>
internal sealed class DrumChannels
{
    private const int GeneralMidiDrums = 9;

    private readonly int[] parameter = new int[16];
    private int drums = 1 << GeneralMidiDrums;
    private bool isGs;

    public bool Has(int channel) => ((drums >> channel) & 1) != 0;

    /// <summary>Call with every event, in playing order.</summary>
    public void Observe(MidiFileEvent each)
    {
        if (each.Command == 0xB0)
        {
            ObserveController(each.Channel, each.Data1, each.Data2);
            return;
        }

        switch (each.Status == MidiFileEvent.SysExStatus ? each.Payload.Span : [])
        {
            // GS numbers its parts from the drums: 10, then 1 to 9, then 11 to 16.
            case [0x41, _, 0x42, 0x12, 0x40, >= 0x10 and <= 0x1F and var part, 0x15, var map, ..]:
                Set(part == 0x10 ? GeneralMidiDrums : part <= 0x19 ? part - 0x11 : part - 0x10, map != 0);
                break;
            case [0x43, _, 0x4C, 0x08, < 16 and var part, 0x07, var mode, ..]:
                Set(part, mode != 0);
                break;
            case [0x41, _, 0x42, 0x12, 0x40, 0x00, 0x7F, ..]:
                (drums, isGs) = (1 << GeneralMidiDrums, true);
                break;
            case [0x7E, _, 0x09, 0x01 or 0x03, ..] or [0x43, _, 0x4C, 0x00, 0x00, 0x7E, ..]:
                (drums, isGs) = (1 << GeneralMidiDrums, false);
                break;
        }
    }

    private void ObserveController(int channel, int controller, int value)
    {
        const int MpeZone = 6, Gm2Drums = 120, Gm2Melodic = 121, XgEffectKits = 126;
        switch (controller)
        {
            // In GS, the top banks hold melodic sounds.
            case 0 when !isGs && (channel != GeneralMidiDrums || value == Gm2Melodic || value == Gm2Drums):
                Set(channel, value is Gm2Drums or >= XgEffectKits);
                break;
            case 98 or 99:
                parameter[channel] = 0x3FFF;
                break;
            case 100:
                parameter[channel] = (parameter[channel] & 0x3F80) | value;
                break;
            case 101:
                parameter[channel] = (parameter[channel] & 0x7F) | (value << 7);
                break;
            case 6 when parameter[channel] == MpeZone && channel is 0 or 15 && value >= Math.Abs(channel - GeneralMidiDrums):
                Set(GeneralMidiDrums, false);
                break;
        }
    }

    private void Set(int channel, bool isDrums) => drums = isDrums ? drums | (1 << channel) : drums & ~(1 << channel);
}
