using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Plugin.Tests;

public class LayoutTests
{
    /// <summary>The numbers are a C++ compiler's, from Steinberg's and CLAP's headers on 64-bit Linux.</summary>
    [Theory]
    [InlineData("Vst3.Abi.PFactoryInfo", 452, "Flags", 448)]
    [InlineData("Vst3.Abi.PClassInfo", 116, "Name", 52)]
    [InlineData("Vst3.Abi.PClassInfo2", 440, "SdkVersion", 376)]
    [InlineData("Vst3.Abi.BusInfo", 276, "Flags", 272)]
    [InlineData("Vst3.Abi.ParameterInfo", 792, "Flags", 788)]
    [InlineData("Vst3.Abi.ProcessSetup", 24, "SampleRate", 16)]
    [InlineData("Vst3.Abi.AudioBusBuffers", 24, "ChannelBuffers32", 16)]
    [InlineData("Vst3.Abi.ProcessData", 80, "OutputEvents", 64)]
    [InlineData("Vst3.Abi.Event", 48, "Type", 18)]
    [InlineData("Vst3.Abi.Event", 48, "NoteOn", 24)]
    [InlineData("Vst3.Abi.NoteOnEvent", 20, "NoteId", 16)]
    [InlineData("Vst3.Abi.NoteOffEvent", 12, "NoteId", 8)]
    [InlineData("Vst3.Abi.DataEvent", 16, "Bytes", 8)]
    [InlineData("Vst3.Abi.NoteExpressionValueEvent", 16, "Value", 8)]
    [InlineData("Vst3.Abi.LegacyMidiCCOutEvent", 4, "Value2", 3)]
    [InlineData("Clap.Abi.PluginDescriptor", 88, "Features", 80)]
    [InlineData("Clap.Abi.PluginTable", 96, "OnMainThread", 88)]
    [InlineData("Clap.Abi.Host", 88, "RequestCallback", 80)]
    [InlineData("Clap.Abi.AudioBuffer", 32, "ConstantMask", 24)]
    [InlineData("Clap.Abi.ProcessBlock", 64, "OutEvents", 56)]
    [InlineData("Clap.Abi.EventHeader", 16, "Type", 10)]
    [InlineData("Clap.Abi.NoteEvent", 40, "Velocity", 32)]
    [InlineData("Clap.Abi.NoteExpressionEvent", 40, "Value", 32)]
    [InlineData("Clap.Abi.ParamValueEvent", 56, "Value", 48)]
    [InlineData("Clap.Abi.ParamGestureEvent", 20, "ParamId", 16)]
    [InlineData("Clap.Abi.MidiEvent", 24, "Data", 18)]
    [InlineData("Clap.Abi.MidiSysExEvent", 40, "Size", 32)]
    [InlineData("Clap.Abi.AudioPortInfo", 288, "InPlacePair", 280)]
    [InlineData("Clap.Abi.AudioPortsConfig", 304, "MainOutputPortType", 296)]
    [InlineData("Clap.Abi.NotePortInfo", 268, "Name", 12)]
    [InlineData("Clap.Abi.ParamInfo", 1320, "DefaultValue", 1312)]
    [InlineData("Clap.Abi.Params", 48, "Flush", 40)]
    [InlineData("Clap.Abi.Gui", 120, "Show", 104)]
    [InlineData("Clap.Abi.HostGui", 40, "Closed", 32)]
    [InlineData("Clap.Abi.TrackInfo", 280, "AudioPortType", 272)]
    public void SizesAndOffsetsAreTheHeaders(string name, int size, string field, int offset)
    {
        Type type = typeof(Product).Assembly.GetType($"RealtimeAnalysis.Plugin.{name}", throwOnError: true);
        FieldInfo member = type.GetField(field) ?? type.GetField($"<{field}>k__BackingField", BindingFlags.NonPublic | BindingFlags.Instance);

        // The marshaller's offsets would take a bool as four bytes and a char as one.
        DynamicMethod offsetOf = new("OffsetOf", typeof(int), [], type, skipVisibility: true);
        ILGenerator code = offsetOf.GetILGenerator();
        LocalBuilder value = code.DeclareLocal(type);
        code.Emit(OpCodes.Ldloca, value);
        code.Emit(OpCodes.Ldflda, member);
        code.Emit(OpCodes.Ldloca, value);
        code.Emit(OpCodes.Sub);
        code.Emit(OpCodes.Conv_I4);
        code.Emit(OpCodes.Ret);
        Assert.Equal((size, offset), (RuntimeHelpers.SizeOf(type.TypeHandle), (int)offsetOf.Invoke(null, null)));
    }
}
