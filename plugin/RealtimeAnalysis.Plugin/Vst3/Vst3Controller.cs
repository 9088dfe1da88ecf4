using System.Globalization;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>The parameters as the DAW shows them, the track's name, and the way to the editor.</summary>
internal static unsafe class Vst3Controller
{
    public static readonly EditController* Table = Native.Keep(new EditController
    {
        Base = Vst3Plugin.Base,
        SetComponentState = &LeaveStateToComponent,
        SetState = &LeaveStateToComponent,
        GetState = &LeaveStateToComponent,
        GetParameterCount = &GetParameterCount,
        GetParameterInfo = &GetParameterInfo,
        GetParamStringByValue = &GetText,
        GetParamValueByString = &ParseText,
        NormalizedParamToPlain = &ToPlain,
        PlainParamToNormalized = &ToNormalized,
        GetParamNormalized = &GetValue,
        SetParamNormalized = &SetValue,
        SetComponentHandler = &SetComponentHandler,
        CreateView = &CreateView,
    });

    public static readonly InfoListener* TrackTable = Native.Keep(new InfoListener { Unknown = Vst3Plugin.Unknown, SetChannelContextInfos = &SetTrackInfo });

    private const int TextCapacity = 128;

    [UnmanagedCallersOnly]
    private static int LeaveStateToComponent(Facet* self, BStream** stream) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int GetParameterCount(Facet* self) => Parameters.Count + MidiParameters.Count;

    [UnmanagedCallersOnly]
    private static int GetParameterInfo(Facet* self, int index, ParameterInfo* info)
    {
        if (Parameters.Find(index) is { } parameter)
        {
            *info = new ParameterInfo
            {
                Id = (uint)parameter.Id,
                StepCount = parameter.Steps,
                UnitId = (int)ParameterGuide.GroupOf(parameter.Id),
                DefaultNormalizedValue = parameter.ToNormalized(Parameters.DefaultOf(parameter.Id, Vst3Plugin.Of(self).Instance.Product.Role)),
                Flags = (parameter.Use is ParameterUse.Automatable or ParameterUse.Momentary ? ParameterFlags.CanAutomate : 0)
                    | (parameter.Use == ParameterUse.ReadOnly ? ParameterFlags.IsReadOnly : 0)
                    | (parameter.Choices.Length > 0 && !parameter.IsSwitch ? ParameterFlags.IsList : 0)
                    | (parameter.Id == ParameterId.Bypass ? ParameterFlags.IsBypass : 0),
            };
            Native.Write(parameter.Name, info->Title, TextCapacity);
            Native.Write(parameter.Name, info->ShortTitle, TextCapacity);
            Native.Write(parameter.Unit, info->Units, TextCapacity);
            return Result.Ok;
        }

        if ((uint)(index - Parameters.Count) >= MidiParameters.Count)
        {
            return Result.InvalidArgument;
        }

        MidiParameters.Describe(index - Parameters.Count, info);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetText(Facet* self, uint id, double share, char* text)
    {
        Span<char> target = new(text, TextCapacity - 1);
        int length = Parameters.Find(id) is { } parameter ? parameter.Format(parameter.FromNormalized(share), target) : 0;
        if (MidiParameters.Has(id))
        {
            MidiParameters.ToPlain(id, share).TryFormat(target, out length, default, CultureInfo.InvariantCulture);
        }

        text[length] = '\0';
        return Result.Of(length > 0);
    }

    [UnmanagedCallersOnly]
    private static int ParseText(Facet* self, uint id, char* text, double* share)
    {
        ReadOnlySpan<char> typed = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text);
        if (Parameters.Find(id) is { } parameter && parameter.TryParse(typed, out float value))
        {
            *share = parameter.ToNormalized(value);
            return Result.Ok;
        }

        if (MidiParameters.Has(id) && int.TryParse(typed, CultureInfo.InvariantCulture, out int plain))
        {
            *share = Math.Clamp((double)plain / MidiParameters.Largest(id), 0, 1);
            return Result.Ok;
        }

        return Result.False;
    }

    [UnmanagedCallersOnly]
    private static double ToPlain(Facet* self, uint id, double share) => Parameters.Find(id)?.FromNormalized(share) ?? share;

    [UnmanagedCallersOnly]
    private static double ToNormalized(Facet* self, uint id, double value) => Parameters.Find(id)?.ToNormalized(value) ?? value;

    [UnmanagedCallersOnly]
    private static double GetValue(Facet* self, uint id)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        if (Parameters.Find(id) is not { } parameter)
        {
            return MidiParameters.Has(id) ? plugin.MidiShares[MidiParameters.IndexOf(id)] : 0;
        }

        return plugin.Shown[parameter.Id] is not double.NaN and double shown ? shown : parameter.ToNormalized(plugin.Instance.Settings[parameter.Id]);
    }

    [UnmanagedCallersOnly]
    private static int SetValue(Facet* self, uint id, double share)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        if (Parameters.Find(id) is not { } parameter)
        {
            if (MidiParameters.Has(id) && !double.IsNaN(share))
            {
                plugin.MidiShares[MidiParameters.IndexOf(id)] = Math.Clamp(share, 0, 1);
            }

            return Result.Of(MidiParameters.Has(id));
        }

        // While blocks run, each change comes with one too, on its own sample. This late copy of it would undo the next.
        plugin.Shown[parameter.Id] = plugin.IsProcessing && parameter.IsSaved ? Math.Clamp(share, 0, 1) : double.NaN;
        if (!plugin.IsProcessing)
        {
            plugin.Instance.Settings.Set(parameter.Id, parameter.FromNormalized(share));
            plugin.Instance.NotePress(parameter, parameter.FromNormalized(share));
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetComponentHandler(Facet* self, void* handler)
    {
        Vst3Plugin.Of(self).Edits.SetHandler((ComponentHandler**)handler);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static void* CreateView(Facet* self, byte* name) =>
        Native.Bytes(name).SequenceEqual("editor"u8) ? Vst3View.Create(Vst3Plugin.Of(self)) : null;

    [UnmanagedCallersOnly]
    private static int SetTrackInfo(Facet* self, AttributeList** list)
    {
        char* name = stackalloc char[TextCapacity];
        fixed (byte* key = "channel name"u8)
        {
            if (list != null && (*list)->GetString(list, key, name, TextCapacity * sizeof(char)) == Result.Ok)
            {
                Vst3Plugin.Of(self).Instance.SetTrackName(new ShortText(new ReadOnlySpan<char>(name, TextCapacity)));
            }
        }

        return Result.Ok;
    }
}
