using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Engine.Events;

/// <summary>The MIDI controller numbers that the engine acts on.</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
[Experimental("RTA001")]
public static class Controller
{
#pragma warning disable CS1591 // These are the MIDI specification's own names.
    public const int BankHigh = 0, Modulation = 1, DataHigh = 6, Volume = 7, Balance = 8, Pan = 10, Expression = 11, BankLow = 32, DataLow = 38;
    public const int Sustain = 64, Sostenuto = 66, Soft = 67, Hold2 = 69, Timbre = 74, Reverb = 91;
    internal const int PortamentoTime = 5, Portamento = 65, Legato = 68, PortamentoSource = 84, VelocityLow = 88;
    internal const int Chorus = 93, Variation = 94, MonoOn = 126, PolyOn = 127;
    public const int DataIncrement = 96, DataDecrement = 97, NrpnLow = 98, NrpnHigh = 99, RpnLow = 100, RpnHigh = 101;
    public const int AllSoundOff = 120, ResetAll = 121, AllNotesOff = 123;

    public const int BendRangeRpn = 0, TuningProgramRpn = 3, MpeZoneRpn = 6, NullRpn = 16383;
    internal const int FineTuningRpn = 1, CoarseTuningRpn = 2, TuningBankRpn = 4, ModulationRangeRpn = 5;
#pragma warning restore CS1591

    /// <summary>Sustain, portamento, sostenuto, soft, legato or the second hold.</summary>
    public static bool IsPedal(int number) => number is >= Sustain and <= Hold2;

    /// <summary>Whether it is half of the number of an RPN or NRPN.</summary>
    public static bool SelectsParameter(int number) => number is >= NrpnLow and <= RpnHigh;

    /// <summary>Whether it is data entry, for the selected RPN or NRPN.</summary>
    public static bool SetsParameter(int number) => number is DataHigh or DataLow or DataIncrement or DataDecrement;

    /// <summary>The omni, mono and poly messages end notes too.</summary>
    public static bool EndsNotes(int number) => number is AllSoundOff or >= AllNotesOff;

    /// <summary>What a General MIDI synthesizer starts with.</summary>
    public static int DefaultOf(int number) => number switch
    {
        Volume => 100,
        Expression => 127,
        Reverb => 40,
        Balance or Pan or (>= 70 and <= 79) => 64,
        _ => 0,
    };

    /// <summary>A pedal that holds or softens notes, unlike the switches for portamento and legato.</summary>
    internal static bool IsFootPedal(int number) => number is Sustain or Sostenuto or Soft or Hold2;

    /// <summary>Whether it is for the next note alone.</summary>
    internal static bool IsPrefix(int number) => number is PortamentoSource or VelocityLow;

    /// <summary>Whether it sets a value that stays, unlike a command or a part of another message.</summary>
    internal static bool HoldsValue(int number) =>
        number < AllSoundOff && !SelectsParameter(number) && !SetsParameter(number) && !IsPrefix(number);

    /// <summary>The <see cref="PartSetting"/> that data entry goes to after a controller.</summary>
    internal static int Select(int selected, int number, int value) => number switch
    {
        RpnHigh or NrpnHigh => (number == NrpnHigh ? PartSetting.Nrpn : 0) | (value << 7) | (selected & 127),
        RpnLow or NrpnLow => (number == NrpnLow ? PartSetting.Nrpn : 0) | (selected & (127 << 7)) | value,
        ResetAll => NullRpn,
        _ => selected,
    };

    /// <summary>Whether a parameter is one of SoundFont's NRPNs, which take effect with their first byte.</summary>
    internal static bool SendsLowFirst(int parameter) => parameter >> 7 == (PartSetting.Nrpn >> 7) + 120;
}
