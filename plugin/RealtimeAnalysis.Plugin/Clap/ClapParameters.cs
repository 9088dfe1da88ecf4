using System.Runtime.InteropServices;
using System.Text.Unicode;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>The parameters, in their own units.</summary>
internal static unsafe class ClapParameters
{
    public static readonly Params* Table =
        Native.Keep(new Params { Count = &Count, GetInfo = &GetInfo, GetValue = &GetValue, ValueToText = &GetText, TextToValue = &ParseText, Flush = &Flush });

    private const int TextCapacity = 64;

    [UnmanagedCallersOnly]
    private static uint Count(PluginTable* self) => Parameters.Count;

    [UnmanagedCallersOnly]
    private static bool GetInfo(PluginTable* self, uint index, ParamInfo* info)
    {
        if (Parameters.Find(index) is not { } parameter)
        {
            return false;
        }

        *info = new ParamInfo
        {
            Id = index,
            MinValue = parameter.Minimum,
            MaxValue = parameter.Maximum,
            DefaultValue = Parameters.DefaultOf(parameter.Id, ClapPlugin.Of(self).Instance.Product.Role),
            Flags = (parameter.Use is ParameterUse.Automatable or ParameterUse.Momentary ? ParamFlags.IsAutomatable : 0)
                | (parameter.Use == ParameterUse.ReadOnly ? ParamFlags.IsReadOnly : 0)
                | (parameter.Steps > 0 ? ParamFlags.IsStepped : 0)
                | (parameter.Choices.Length > 0 ? ParamFlags.IsEnum : 0)
                | (parameter.Id == ParameterId.Bypass ? ParamFlags.IsBypass : 0),
        };
        Native.Write(parameter.Name, info->Name, 256);
        ParameterGroup group = ParameterGuide.GroupOf(parameter.Id);
        Native.Write(group == ParameterGroup.Main ? "" : ParameterGuide.NameOf(group), info->Module, 1024);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool GetValue(PluginTable* self, uint id, double* value)
    {
        if (Parameters.Find(id) is not { } parameter)
        {
            return false;
        }

        // A button has sprung back by the time that anyone asks, whether or not a block has acted on it.
        *value = parameter.Use == ParameterUse.Momentary ? 0 : ClapPlugin.Of(self).Instance.Settings[parameter.Id];
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool GetText(PluginTable* self, uint id, double value, byte* target, uint capacity)
    {
        if (Parameters.Find(id) is not { } parameter || capacity == 0)
        {
            return false;
        }

        Span<char> text = stackalloc char[TextCapacity];
        int length = parameter.Format(value, text);
        text[length] = ' ';
        parameter.Unit.CopyTo(text[(length + 1)..]);
        Native.Write(text[..(length + 1 + parameter.Unit.Length)].TrimEnd(), target, (int)Math.Min(capacity, TextCapacity));
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool ParseText(PluginTable* self, uint id, byte* typed, double* value)
    {
        Span<char> text = stackalloc char[TextCapacity];
        Utf8.ToUtf16(Native.Bytes(typed), text, out _, out int length);
        if (Parameters.Find(id) is not { } parameter || !parameter.TryParse(text[..length], out float parsed))
        {
            return false;
        }

        *value = parsed;
        return true;
    }

    [UnmanagedCallersOnly]
    private static void Flush(PluginTable* self, InputEvents* input, OutputEvents* output)
    {
        ClapPlugin plugin = ClapPlugin.Of(self);
        var sink = new ClapOutput(plugin, output);
        ClapInput.Read(input, plugin.Instance.Input);
        plugin.Instance.Flush(ref sink);
    }
}
