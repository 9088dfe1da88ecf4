using System.Globalization;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>
/// VST3 takes in pedals, wheels, pressure and programs only as parameters: one for each, on each channel.
/// </summary>
internal static unsafe class MidiParameters
{
    public const int Count = 16 * PerChannel, Turns = 3;

    public static readonly MidiMapping* Table = Native.Keep(new MidiMapping { Unknown = Vst3Plugin.Unknown, GetMidiControllerAssignment = &GetAssignment });

    private const int PerChannel = ControllerNumber.ProgramChange + 1;

    // Leaves the engine's own ids room to grow.
    private const uint FirstId = 0x10000;

    public static bool Has(uint id) => id - FirstId < Count;

    public static int IndexOf(uint id) => (int)(id - FirstId);

    public static bool IsProgram(uint id) => NumberOf(id) == ControllerNumber.ProgramChange;

    /// <summary>The default of each, in native memory that the caller frees.</summary>
    public static double* AllocateShares()
    {
        var shares = (double*)NativeMemory.Alloc(Count, sizeof(double));
        for (uint index = 0; index < Count; index++)
        {
            shares[index] = DefaultOf(FirstId + index);
        }

        return shares;
    }

    /// <summary>Within a sample, data entry follows the choice of its parameter, a program that of its bank, and the null parameter both.</summary>
    public static int TurnOf(uint id, double share) => NumberOf(id) switch
    {
        Controller.RpnHigh or Controller.RpnLow => ToPlain(id, share) == 127 ? 2 : 0,
        int number => Controller.SetsParameter(number) || number == ControllerNumber.ProgramChange ? 1 : 0,
    };

    public static int Largest(uint id) => NumberOf(id) == ControllerNumber.PitchBend ? 16383 : 127;

    public static int ToPlain(uint id, double share) => (int)Math.Round(Math.Clamp(share, 0, 1) * Largest(id));

    /// <summary>Where a synthesizer has it at power-on.</summary>
    public static double DefaultOf(uint id) => NumberOf(id) switch
    {
        ControllerNumber.PitchBend => 8192.0,
        int number => Controller.SelectsParameter(number) ? 127 : Controller.DefaultOf(number),
    } / Largest(id);

    public static EngineEvent ToEvent(uint id, double share, int sample) => ToEvent(ChannelOf(id), NumberOf(id), ToPlain(id, share), sample);

    public static EngineEvent ToEvent(int channel, int number, int value, int sample) => number switch
    {
        ControllerNumber.PitchBend => new(EventKind.Bend, channel, 0, value - 8192, sample),
        ControllerNumber.AfterTouch => new(EventKind.Pressure, channel, 0, value, sample),
        ControllerNumber.ProgramChange => new(EventKind.Program, channel, value, 0, sample),
        _ => new(EventKind.Control, channel, number, value, sample),
    };

    public static void Describe(int index, ParameterInfo* info)
    {
        uint id = FirstId + (uint)index;
        *info = new ParameterInfo
        {
            Id = id,
            DefaultNormalizedValue = DefaultOf(id),
            UnitId = Vst3Units.OfChannel(ChannelOf(id)),
        };
        info->Flags = ParameterFlags.IsHidden | ParameterFlags.IsReadOnly;
        if (IsProgram(id))
        {
            // The headers let a program change be neither read-only nor, therefore, hidden.
            (info->Flags, info->StepCount) = (ParameterFlags.IsProgramChange | ParameterFlags.IsList, Largest(id));
            Vst3Units.WriteNumbered("Program on channel ", ChannelOf(id) + 1, info->Title);
            return;
        }

        // Hosts know this title, and keep such parameters out of their lists and saved projects.
        Span<char> title = new(info->Title, 128);
        "MIDI CC ".CopyTo(title);
        (ChannelOf(id) + 1).TryFormat(title[8..], out _, "00", CultureInfo.InvariantCulture);
        title[10] = '|';
        NumberOf(id).TryFormat(title[11..], out _, default, CultureInfo.InvariantCulture);
    }

    private static int ChannelOf(uint id) => (int)(id - FirstId) / PerChannel;

    private static int NumberOf(uint id) => (int)(id - FirstId) % PerChannel;

    [UnmanagedCallersOnly]
    private static int GetAssignment(Facet* self, int bus, short channel, short number, uint* id)
    {
        if (bus != 0 || channel is < 0 or > 15 || number is < 0 or > ControllerNumber.PitchBend)
        {
            return Result.False;
        }

        *id = FirstId + (uint)((channel * PerChannel) + number);
        return Result.Ok;
    }
}
