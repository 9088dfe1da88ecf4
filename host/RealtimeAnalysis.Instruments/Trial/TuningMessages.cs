using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>What each way of tuning says to an instrument, alike when it is tried and when it is played.</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
internal static class TuningMessages
{
    public const int DrumChannel = 9, LastChannel = 15;

    public static int RangeAskedFor(TuningWay way) => way == TuningWay.Mpe ? 48 : 2;

    public static int FirstChannel(TuningWay way) => way == TuningWay.Mpe ? 1 : 0;

    public static bool UsesBends(TuningWay way) => way is TuningWay.Mpe or TuningWay.Channels or TuningWay.Copies;

    public static void SetUp(this EventBuffer events, TuningWay way, int rangeSemitones, int sample = 0)
    {
        if (way == TuningWay.Mpe)
        {
            events.SetRpn(sample, 0, Controller.MpeZoneRpn, LastChannel);
        }

        for (int channel = FirstChannel(way); channel <= (way == TuningWay.Copies ? 0 : LastChannel); channel++)
        {
            if (UsesBends(way))
            {
                events.SetRpn(sample, channel, Controller.BendRangeRpn, rangeSemitones);
            }
            else if (way == TuningWay.Mts)
            {
                events.SetRpn(sample, channel, Controller.TuningProgramRpn, 0);
            }
        }
    }

    public static void CloseZone(this EventBuffer events)
    {
        events.SetRpn(0, 0, Controller.MpeZoneRpn, 0);
        events.SetUp(TuningWay.Channels, RangeAskedFor(TuningWay.Channels));
    }

    /// <summary>By every key too, since a VST3 instrument need not know the controller for it.</summary>
    public static void EndEveryNote(this EventBuffer events)
    {
        for (int channel = 0; channel <= LastChannel; channel++)
        {
            events.Control(0, channel, Controller.Sustain, 0);
            events.Control(0, channel, Controller.Sostenuto, 0);
            for (int key = 0; key < 128; key++)
            {
                events.Add(new EngineEvent(EventKind.NoteOff, channel, key, 64));
            }
        }
    }

    public static void Control(this EventBuffer events, int sample, int channel, int controller, float value) =>
        events.Add(new EngineEvent(EventKind.Control, channel, controller, value, sample));

    public static void Bend(this EventBuffer events, int sample, int channel, int bend) =>
        events.Add(new EngineEvent(EventKind.Bend, channel, 0, bend, sample));

    public static void TuneKey(this EventBuffer events, int sample, int key, double cents)
    {
        // The highest value of all means "no change".
        int steps = (int)Math.Clamp(Math.Round((key + (cents / 100)) * 16384), 0, (128 * 16384) - 2);
        (byte semitone, byte high, byte low) = ((byte)(steps >> 14), (byte)((steps >> 7) & 127), (byte)(steps & 127));
        events.AddSysEx(sample, [0xF0, 0x7F, 0x7F, 0x08, 0x02, 0, 1, (byte)key, semitone, high, low, 0xF7]);
    }

    private static void SetRpn(this EventBuffer events, int sample, int channel, int parameter, int value)
    {
        events.Control(sample, channel, Controller.RpnHigh, 0);
        events.Control(sample, channel, Controller.RpnLow, parameter);
        events.Control(sample, channel, Controller.DataHigh, value);

        // A sample later, since a VST3 controller has one value on each.
        events.Control(sample + 1, channel, Controller.RpnHigh, 127);
        events.Control(sample + 1, channel, Controller.RpnLow, 127);
    }
}
