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
    public const int DataIncrement = 96, DataDecrement = 97, NrpnLow = 98, NrpnHigh = 99, RpnLow = 100, RpnHigh = 101;
    public const int AllSoundOff = 120, ResetAll = 121, AllNotesOff = 123;

    public const int BendRangeRpn = 0, TuningProgramRpn = 3, MpeZoneRpn = 6, NullRpn = 16383;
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
}
