using System.Globalization;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>The note expressions that the plugin takes, which are MPE's three. Some hosts send no others.</summary>
internal static unsafe class Vst3Expressions
{
    /// <summary>VST3 has no type for it, so it has the first id of those left to plugins.</summary>
    public const uint Pressure = 100_000;

    public static readonly NoteExpressionController* Table = Native.Keep(new NoteExpressionController
    {
        Unknown = Vst3Plugin.Unknown,
        GetCount = &GetCount,
        GetInfo = &GetInfo,
        GetStringByValue = &GetText,
        GetValueByString = &ParseText,
    });

    public static readonly PhysicalUIMapping* MappingTable =
        Native.Keep(new PhysicalUIMapping { Unknown = Vst3Plugin.Unknown, GetMapping = &GetMapping });

    private const uint Tuning = NoteExpressionValueEvent.Tuning;

    /// <summary>In the order of VST3's physical types: a finger's X, Y and pressure.</summary>
    private static ReadOnlySpan<uint> Types => [Tuning, EngineEvent.Brightness, Pressure];

    private static bool IsInput(int bus, short channel) => bus == 0 && channel is >= 0 and < 16;

    private static (double Least, double Range) ScaleOf(uint type) => type == Tuning ? (-120, 240) : (0, 100);

    [UnmanagedCallersOnly]
    private static int GetCount(Facet* self, int bus, short channel) => IsInput(bus, channel) ? Types.Length : 0;

    [UnmanagedCallersOnly]
    private static int GetInfo(Facet* self, int bus, short channel, int index, NoteExpressionTypeInfo* info)
    {
        if (!IsInput(bus, channel) || (uint)index >= Types.Length)
        {
            return Result.InvalidArgument;
        }

        uint type = Types[index];
        *info = new NoteExpressionTypeInfo
        {
            TypeId = type,
            UnitId = UnitInfo.None,
            DefaultValue = type == Pressure ? 0 : 0.5,
            Maximum = 1,
            AssociatedParameterId = uint.MaxValue,
            Flags = type == Tuning ? NoteExpressionTypeInfo.IsBipolar : NoteExpressionTypeInfo.IsAbsolute,
        };
        string title = type switch { Tuning => "Tuning", Pressure => "Pressure", _ => "Brightness" };
        Native.Write(title, info->Title, 128);
        Native.Write(title, info->ShortTitle, 128);
        Native.Write(type == Tuning ? "semitones" : "%", info->Units, 128);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetText(Facet* self, int bus, short channel, uint type, double share, char* text)
    {
        (double least, double range) = ScaleOf(type);
        double value = least + (range * Math.Clamp(share, 0, 1));
        value.TryFormat(new Span<char>(text, 127), out int length, "F2", CultureInfo.InvariantCulture);
        text[length] = '\0';
        return Result.Of(Types.Contains(type));
    }

    [UnmanagedCallersOnly]
    private static int ParseText(Facet* self, int bus, short channel, uint type, char* text, double* share)
    {
        ReadOnlySpan<char> typed = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text);
        bool isNumber = double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value) || !Types.Contains(type))
        {
            return Result.False;
        }

        (double least, double range) = ScaleOf(type);
        *share = Math.Clamp((value - least) / range, 0, 1);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetMapping(Facet* self, int bus, short channel, PhysicalUIMapList* list)
    {
        if (!IsInput(bus, channel))
        {
            return Result.False;
        }

        foreach (ref PhysicalUIMap map in new Span<PhysicalUIMap>(list->Map, (int)list->Count))
        {
            uint asked = map.PhysicalUITypeId;
            map.NoteExpressionTypeId = asked < Types.Length ? Types[(int)asked] : uint.MaxValue;
        }

        return Result.Ok;
    }
}
