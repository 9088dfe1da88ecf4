using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Plugin.Tests;

public class LayoutTests
{
    /// <summary>The numbers are a C++ compiler's, from Steinberg's and CLAP's headers on 64-bit Linux.</summary>
    [Theory]
    [InlineData("Vst3.PFactoryInfo", 452, "Flags", 448)]
    [InlineData("Vst3.PClassInfo", 116, "Name", 52)]
    [InlineData("Vst3.PClassInfo2", 440, "SdkVersion", 376)]
    [InlineData("Vst3.BusInfo", 276, "Flags", 272)]
    [InlineData("Vst3.ParameterInfo", 792, "Flags", 788)]
    [InlineData("Vst3.ProcessSetup", 24, "SampleRate", 16)]
    [InlineData("Vst3.AudioBusBuffers", 24, "ChannelBuffers32", 16)]
    [InlineData("Vst3.ProcessData", 80, "OutputEvents", 64)]
    [InlineData("Vst3.Event", 48, "Type", 18)]
    [InlineData("Vst3.Event", 48, "NoteOn", 24)]
    [InlineData("Vst3.NoteOnEvent", 20, "NoteId", 16)]
    [InlineData("Vst3.NoteOffEvent", 12, "NoteId", 8)]
    [InlineData("Vst3.DataEvent", 16, "Bytes", 8)]
    [InlineData("Vst3.NoteExpressionValueEvent", 16, "Value", 8)]
    [InlineData("Vst3.LegacyMidiCCOutEvent", 4, "Value2", 3)]
    [InlineData("Vst3.UnitInfo", 268, "ProgramListId", 264)]
    [InlineData("Vst3.ProgramListInfo", 264, "ProgramCount", 260)]
    [InlineData("Vst3.NoteExpressionTypeInfo", 816, "Flags", 812)]
    [InlineData("Vst3.PhysicalUIMapList", 16, "Map", 8)]
    [InlineData("Vst3.ProcessContext", 112, "TimeSignatureDenominator", 84)]
    [InlineData("Clap.PluginEntry", 40, "GetFactory", 32)]
    [InlineData("Clap.PluginDescriptor", 88, "Features", 80)]
    [InlineData("Clap.PluginTable", 96, "OnMainThread", 88)]
    [InlineData("Clap.Host", 88, "RequestCallback", 80)]
    [InlineData("Clap.AudioBuffer", 32, "ConstantMask", 24)]
    [InlineData("Clap.ProcessBlock", 64, "OutEvents", 56)]
    [InlineData("Clap.EventHeader", 16, "Type", 10)]
    [InlineData("Clap.NoteEvent", 40, "Velocity", 32)]
    [InlineData("Clap.NoteExpressionEvent", 40, "Value", 32)]
    [InlineData("Clap.ParamValueEvent", 56, "Value", 48)]
    [InlineData("Clap.ParamGestureEvent", 20, "ParamId", 16)]
    [InlineData("Clap.MidiEvent", 24, "Data", 18)]
    [InlineData("Clap.MidiSysExEvent", 40, "Size", 32)]
    [InlineData("Clap.AudioPortInfo", 288, "InPlacePair", 280)]
    [InlineData("Clap.AudioPortsConfig", 304, "MainOutputPortType", 296)]
    [InlineData("Clap.NotePortInfo", 268, "Name", 12)]
    [InlineData("Clap.ParamInfo", 1320, "DefaultValue", 1312)]
    [InlineData("Clap.Params", 48, "Flush", 40)]
    [InlineData("Clap.Gui", 120, "Show", 104)]
    [InlineData("Clap.HostGui", 40, "Closed", 32)]
    [InlineData("Clap.TrackInfo", 280, "AudioPortType", 272)]
    public void SizesAndOffsetsAreTheHeaders(string name, int size, string field, int offset)
    {
        Type type = typeof(Abi.Native).Assembly.GetType($"RealtimeAnalysis.Abi.{name}", throwOnError: true);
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
