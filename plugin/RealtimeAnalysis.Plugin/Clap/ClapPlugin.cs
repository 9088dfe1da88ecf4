using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>One CLAP plugin: its lifetime, its extensions, and the audio thread's way in.</summary>
internal sealed unsafe class ClapPlugin
{
    private ClapPlugin(Product product, Host* host)
    {
        Host = new ClapHost(host);
        Instance = new PluginInstance(product) { Polled = () => Host.Poll(Instance!) };
    }

    public PluginInstance Instance { get; }

    public ClapHost Host { get; }

    /// <summary>Whether the DAW asked for the separate window, and not for an editor in its own.</summary>
    public bool IsFloating { get; set; }

    /// <summary>The DAW's window for the editor, or 0.</summary>
    public nint Parent { get; set; }

    public uint ChannelCount { get; set; } = 2;

    /// <summary>By channel and key, whether the latest note there went out as MIDI. Its end must be in the same dialect.</summary>
    public bool[] StartedAsMidi { get; } = new bool[16 * 128];

    public static PluginTable* Create(Product product, PluginDescriptor* descriptor, Host* host) => Native.Keep(new PluginTable
    {
        Descriptor = descriptor,
        PluginData = GCHandle<ClapPlugin>.ToIntPtr(new GCHandle<ClapPlugin>(new ClapPlugin(product, host))),
        Init = &Init,
        Destroy = &Destroy,
        Activate = &Activate,
        Deactivate = &DoNothing,
        StartProcessing = &StartProcessing,
        StopProcessing = &DoNothing,
        Reset = &Reset,
        Process = &Process,
        GetExtension = &GetExtension,
        OnMainThread = &OnMainThread,
    });

    public static ClapPlugin Of(PluginTable* self) => GCHandle<ClapPlugin>.FromIntPtr(self->PluginData).Target;

    [UnmanagedCallersOnly]
    private static bool Init(PluginTable* self)
    {
        ClapPlugin plugin = Of(self);
        plugin.Host.FindExtensions();
        plugin.Host.Introduce(plugin.Instance);
        plugin.Host.ReadTrackName(plugin.Instance);
        return plugin.Instance.Connect();
    }

    [UnmanagedCallersOnly]
    private static void Destroy(PluginTable* self)
    {
        Of(self).Instance.Dispose();
        GCHandle<ClapPlugin>.FromIntPtr(self->PluginData).Dispose();
        NativeMemory.Free(self);
    }

    [UnmanagedCallersOnly]
    private static bool Activate(PluginTable* self, double sampleRate, uint fewestFrames, uint mostFrames) => Of(self).Instance.Activate(sampleRate);

    [UnmanagedCallersOnly]
    private static void DoNothing(PluginTable* self)
    {
    }

    [UnmanagedCallersOnly]
    private static bool StartProcessing(PluginTable* self) => true;

    [UnmanagedCallersOnly]
    private static void Reset(PluginTable* self) => Of(self).Instance.Reset();

    [UnmanagedCallersOnly]
    private static int Process(PluginTable* self, ProcessBlock* data)
    {
        try
        {
            ClapPlugin plugin = Of(self);
            int frames = (int)data->FramesCount;
            AudioBuffer input = data->AudioInputsCount > 0 && data->AudioInputs != null ? *data->AudioInputs : default, output = default;
            if (data->AudioOutputsCount > 0 && data->AudioOutputs != null)
            {
                data->AudioOutputs->ConstantMask = 0;
                output = *data->AudioOutputs;
            }

            var block = new AudioBlock(frames)
            {
                InLeft = Native.Channel(input.Data32, input.ChannelCount, 0, frames),
                InRight = Native.Channel(input.Data32, input.ChannelCount, 1, frames),
                OutLeft = Native.Channel(output.Data32, output.ChannelCount, 0, frames),
                OutRight = Native.Channel(output.Data32, output.ChannelCount, 1, frames),
            };
            ClapInput.Read(data->InEvents, plugin.Instance.Input);
            var sink = new ClapOutput(plugin, data->OutEvents);
            plugin.Instance.Process(block, ref sink);
            return ProcessBlock.Continue;
        }
        catch (Exception)
        {
            return ProcessBlock.Error;
        }
    }

    [UnmanagedCallersOnly]
    private static void* GetExtension(PluginTable* self, byte* name)
    {
        ReadOnlySpan<byte> id = Native.Bytes(name);
        return id.SequenceEqual("clap.audio-ports"u8) ? ClapPorts.AudioTable
            : id.SequenceEqual("clap.audio-ports-config"u8) ? ClapPorts.LayoutTable
            : id.SequenceEqual("clap.note-ports"u8) ? ClapPorts.NoteTable
            : id.SequenceEqual("clap.params"u8) ? ClapParameters.Table
            : id.SequenceEqual("clap.state"u8) ? ClapState.Table
            : id.SequenceEqual("clap.gui"u8) ? ClapWindow.Table
            : id.SequenceEqual("clap.track-info/1"u8) || id.SequenceEqual("clap.track-info.draft/1"u8) ? ClapWindow.TrackTable
            : null;
    }

    [UnmanagedCallersOnly]
    private static void OnMainThread(PluginTable* self) => Of(self).Host.CatchUp();
}
