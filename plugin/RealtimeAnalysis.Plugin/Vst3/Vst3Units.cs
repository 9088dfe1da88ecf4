using System.Globalization;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>
/// A unit for each group of parameters, and one for each MIDI channel. A channel's unit has a list of 128 programs,
/// which is how VST3 takes in a program change.
/// </summary>
internal static unsafe class Vst3Units
{
    public static readonly Units* Table = Native.Keep(new Units
    {
        Unknown = Vst3Plugin.Unknown,
        GetUnitCount = &GetUnitCount,
        GetUnitInfo = &GetUnitInfo,
        GetProgramListCount = &GetProgramListCount,
        GetProgramListInfo = &GetProgramListInfo,
        GetProgramName = &GetProgramName,
        GetProgramInfo = &Decline,
        HasProgramPitchNames = &Decline,
        GetProgramPitchName = &Decline,
        GetSelectedUnit = &GetSelectedUnit,
        SelectUnit = &Decline,
        GetUnitByBus = &GetUnitByBus,
        SetUnitProgramData = &Decline,
    });

    private const int Groups = (int)ParameterGroup.Osc + 1, Channels = 16, Programs = 128, FirstChannelId = 100;

    /// <summary>The id of a channel's unit, and of its list of programs.</summary>
    public static int OfChannel(int channel) => FirstChannelId + channel;

    /// <summary>Writes words and a number into a text of VST3's 128 characters.</summary>
    public static void WriteNumbered(string words, int number, char* target)
    {
        words.CopyTo(new Span<char>(target, words.Length));
        number.TryFormat(
            new Span<char>(target + words.Length, 16), out int length, default, CultureInfo.InvariantCulture);
        target[words.Length + length] = '\0';
    }

    [UnmanagedCallersOnly]
    private static int Decline(Facet* self) => Result.False;

    [UnmanagedCallersOnly]
    private static int GetSelectedUnit(Facet* self) => (int)ParameterGroup.Main;

    [UnmanagedCallersOnly]
    private static int GetUnitCount(Facet* self) => Groups + Channels;

    [UnmanagedCallersOnly]
    private static int GetProgramListCount(Facet* self) => Channels;

    [UnmanagedCallersOnly]
    private static int GetUnitInfo(Facet* self, int index, UnitInfo* info)
    {
        if ((uint)index >= Groups + Channels)
        {
            return Result.InvalidArgument;
        }

        if (index < Groups)
        {
            int parent = index == 0 ? UnitInfo.None : 0;
            *info = new UnitInfo { Id = index, ParentUnitId = parent, ProgramListId = UnitInfo.None };
            Native.Write(ParameterGuide.NameOf((ParameterGroup)index), info->Name, 128);
        }
        else
        {
            int id = OfChannel(index - Groups);
            *info = new UnitInfo { Id = id, ParentUnitId = (int)ParameterGroup.Midi, ProgramListId = id };
            WriteNumbered("Channel ", index - Groups + 1, info->Name);
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetProgramListInfo(Facet* self, int index, ProgramListInfo* info)
    {
        if ((uint)index >= Channels)
        {
            return Result.InvalidArgument;
        }

        *info = new ProgramListInfo { Id = OfChannel(index), ProgramCount = Programs };
        WriteNumbered("Programs of channel ", index + 1, info->Name);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetProgramName(Facet* self, int list, int program, char* name)
    {
        if ((uint)(list - FirstChannelId) >= Channels || (uint)program >= Programs)
        {
            return Result.InvalidArgument;
        }

        WriteNumbered("Program ", program + 1, name);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetUnitByBus(Facet* self, MediaType type, BusDirection way, int bus, int channel, int* unit)
    {
        if (type != MediaType.Event || way != BusDirection.Input || bus != 0 || (uint)channel >= Channels)
        {
            return Result.False;
        }

        *unit = OfChannel(channel);
        return Result.Ok;
    }
}
