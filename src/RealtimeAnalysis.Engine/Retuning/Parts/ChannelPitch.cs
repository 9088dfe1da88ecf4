using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>All that the player's messages do to the pitch of one channel. The default is a channel after a reset.</summary>
internal struct ChannelPitch
{
    public const int FineCentre = 8192;

    public float Wheel;

    /// <summary>Null until it is set, since the default depends on MPE.</summary>
    public float? RangeSemitones;

    /// <summary>RPN 1, in 8,192ths of a semitone.</summary>
    public int Fine;

    /// <summary>RPN 2, in semitones. It moves the notes that sound.</summary>
    public int Coarse;

    /// <summary>Of GS or XG, in semitones. It moves only later notes.</summary>
    public int KeyShift;

    /// <summary>RPN 3.</summary>
    public int? TuningProgram;

    /// <summary>GS or XG scale tuning, in cents.</summary>
    public Twelve<sbyte> Scale;

    /// <summary>The tuning standard's scale/octave tuning.</summary>
    public Twelve<float> OctaveCents;

    /// <summary>Whether the key shift and the scale came from XG messages, and not from GS.</summary>
    public bool IsXg;

    public readonly float FineCents => Fine * (100f / FineCentre);

    /// <summary>Takes data entry, or a step up or down, for a registered parameter of pitch.</summary>
    /// <param name="range">The bend range that is in force.</param>
    public void TakeData(int parameter, int controller, int value, float range)
    {
        int step = controller == Controller.DataIncrement ? 1 : controller == Controller.DataDecrement ? -1 : 0;
        bool isHigh = controller == Controller.DataHigh;
        switch (parameter)
        {
            case Controller.BendRangeRpn:
                RangeSemitones = isHigh ? value
                    : step == 0 ? MathF.Floor(range) + (Math.Min(value, 99) / 100f)
                    : Math.Clamp(MathF.Round((100 * range) + step) / 100, 0, 127);
                break;
            case Controller.FineTuningRpn:
                Fine = isHigh ? (value << 7) - FineCentre
                    : step == 0 ? (Fine & ~127) | value
                    : Math.Clamp(Fine + step, -FineCentre, FineCentre - 1);
                break;
            case Controller.CoarseTuningRpn:
                Coarse = isHigh ? value - PartSetting.Centre : Math.Clamp(Coarse + step, -64, 63);
                break;
            case Controller.TuningProgramRpn when controller != Controller.DataLow:
                TuningProgram = isHigh ? value : Math.Clamp((TuningProgram ?? 0) + step, 0, 127);
                break;
        }
    }

    /// <summary>Takes a GS or XG setting, and returns false if it is not one of pitch.</summary>
    public bool TakeSetting(Setting setting)
    {
        int fromCentre = setting.High - PartSetting.Centre, pitchClass = PartSetting.PitchClassOf(setting.Number);
        switch (setting.Number)
        {
            case PartSetting.GsKeyShift or PartSetting.XgKeyShift:
                KeyShift = Math.Clamp(fromCentre, -24, 24);
                break;
            case PartSetting.GsBendRange or PartSetting.XgBendRange:
                RangeSemitones = Math.Clamp(fromCentre, -24, 24);
                break;
            case PartSetting.GsFineTune:
                Fine = (fromCentre << 7) + Math.Max(0, (int)setting.Low);
                break;
            case var _ when pitchClass >= 0:
                Scale[pitchClass] = (sbyte)fromCentre;
                break;
            default:
                return false;
        }

        IsXg = (setting.Number & PartSetting.KindBits) == PartSetting.Xg;
        return true;
    }
}
