using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>One audio port and one note port each way. A layout's id is its number of channels.</summary>
internal static unsafe class ClapPorts
{
    public static readonly AudioPorts* AudioTable = Native.Keep(new AudioPorts { Count = &CountPorts, Get = &GetAudioPort });
    public static readonly AudioPortsConfigs* LayoutTable = Native.Keep(new AudioPortsConfigs { Count = &CountLayouts, Get = &GetLayout, Select = &SelectLayout });
    public static readonly NotePorts* NoteTable = Native.Keep(new NotePorts { Count = &CountPorts, Get = &GetNotePort });

    private static readonly byte* Mono = Native.KeepText("mono"), Stereo = Native.KeepText("stereo");

    private static byte* TypeOf(uint channels) => channels == 1 ? Mono : Stereo;

    [UnmanagedCallersOnly]
    private static uint CountPorts(PluginTable* self, bool isInput) => 1;

    [UnmanagedCallersOnly]
    private static bool GetAudioPort(PluginTable* self, uint index, bool isInput, AudioPortInfo* info)
    {
        ClapPlugin plugin = ClapPlugin.Of(self);
        Product product = plugin.Instance.Product;
        *info = new AudioPortInfo
        {
            Flags = product.IsEffect || !isInput ? AudioPortInfo.IsMain : 0,
            ChannelCount = plugin.ChannelCount,
            PortType = TypeOf(plugin.ChannelCount),
            InPlacePair = product.IsEffect ? 0 : uint.MaxValue,
        };
        Native.Write(isInput ? product.AudioInputName : "Output", info->Name, 256);
        return index == 0;
    }

    [UnmanagedCallersOnly]
    private static uint CountLayouts(PluginTable* self) => 2;

    [UnmanagedCallersOnly]
    private static bool GetLayout(PluginTable* self, uint index, AudioPortsConfig* layout)
    {
        uint channels = index == 0 ? 2u : 1u;
        *layout = new AudioPortsConfig
        {
            Id = channels,
            InputPortCount = 1,
            OutputPortCount = 1,
            HasMainInput = ClapPlugin.Of(self).Instance.Product.IsEffect,
            MainInputChannelCount = channels,
            MainInputPortType = TypeOf(channels),
            HasMainOutput = true,
            MainOutputChannelCount = channels,
            MainOutputPortType = TypeOf(channels),
        };
        Native.Write(channels == 1 ? "Mono" : "Stereo", layout->Name, 256);
        return index < 2;
    }

    [UnmanagedCallersOnly]
    private static bool SelectLayout(PluginTable* self, uint id)
    {
        ClapPlugin plugin = ClapPlugin.Of(self);
        plugin.ChannelCount = id is 1 or 2 ? id : plugin.ChannelCount;
        return id is 1 or 2;
    }

    [UnmanagedCallersOnly]
    private static bool GetNotePort(PluginTable* self, uint index, bool isInput, NotePortInfo* info)
    {
        // Pedals exist only in MIDI, which a host may leave out if it is not the preferred dialect.
        *info = new NotePortInfo { SupportedDialects = NotePortInfo.Clap | NotePortInfo.Midi | NotePortInfo.MidiMpe, PreferredDialect = NotePortInfo.Midi };
        Native.Write(isInput ? "Notes" : "Tuned notes", info->Name, 256);
        return index == 0;
    }
}
