using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Which of a channel's pitch settings an output puts into its notes, and so keeps from the synthesizer.</summary>
[Flags]
internal enum Folded
{
    Nothing = 0,

    /// <summary>Coarse tuning and key shift.</summary>
    Keys = 1,

    /// <summary>Fine and scale tuning, and the bend range.</summary>
    Cents = 2,
}

/// <summary>
/// When the output changes, or a channel turns to drums, a transposition must count neither twice nor not at all. This
/// tells the synthesizer the settings that are no longer folded into the notes, and clears those that now are.
/// </summary>
internal sealed class PitchHandover(Outbox outbox, MidiInput input)
{
    private readonly Folded[] folded = new Folded[16];

    /// <param name="route">The synthesizer's channel for the player's.</param>
    public void Change(int channel, int route, Folded now)
    {
        (Folded changed, folded[channel]) = (folded[channel] ^ now, now);
        if (changed == Folded.Nothing)
        {
            return;
        }

        ref ChannelPitch pitch = ref input.Pitch[channel];
        int selected = input.SelectedParameter(channel);
        int keys = (now & Folded.Keys) == 0 ? 1 : 0, cents = (now & Folded.Cents) == 0 ? 1 : 0;
        if ((changed & Folded.Keys) != 0)
        {
            int shift = pitch.IsXg ? PartSetting.XgKeyShift : PartSetting.GsKeyShift;
            _ = pitch.Coarse != 0 && Set(Controller.CoarseTuningRpn, PartSetting.Centre + (keys * pitch.Coarse));
            _ = pitch.KeyShift != 0 && Set(shift, PartSetting.Centre + (keys * pitch.KeyShift));
        }

        if ((changed & Folded.Cents) != 0)
        {
            int fine = ChannelPitch.FineCentre + (cents * pitch.Fine);
            _ = pitch.Fine != 0 && Set(Controller.FineTuningRpn, fine >> 7, fine & 127);
            _ = cents == 1 && pitch.RangeSemitones is >= 0 and float range
                && Set(Controller.BendRangeRpn, (int)range, (int)MathF.Round(range % 1 * 100));
            for (int pitchClass = 0; pitchClass < 12; pitchClass++)
            {
                int setting = (pitch.IsXg ? PartSetting.XgScale : PartSetting.GsScale) + pitchClass;
                _ = pitch.Scale[pitchClass] != 0 && Set(setting, PartSetting.Centre + (cents * pitch.Scale[pitchClass]));
            }
        }

        bool Set(int setting, int high, int low = -1) => outbox.Set(route, new Setting(setting, high, low), selected);
    }
}
