using System.Runtime.InteropServices;
using System.Text;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Instruments.Clap;

internal sealed unsafe class ClapInstrument : HostedPlugin
{
    private readonly NativeArena arena = new(), buffers = new();
    private readonly PluginTable* plugin;
    private readonly ProcessBlock* block;
    private readonly ClapEvents input;
    private readonly uint dialects;
    private GCHandle<ClapInstrument> self;
    private volatile bool wantsCallback;
    private bool isActive, isProcessing;
    private int latencyFrames;

    public ClapInstrument(PluginFactory* factory, string id, MainLoop loop)
    {
        (Loop, self, input) = (loop, new GCHandle<ClapInstrument>(this), new ClapEvents(arena));
        Host* host = arena.Allocate<Host>(1);
        *host = ClapServices.For(self);
        fixed (byte* name = Encoding.UTF8.GetBytes(id + '\0'))
        {
            plugin = factory == null ? null : factory->CreatePlugin(factory, host, name);
        }

        if (plugin == null || !plugin->Init(plugin))
        {
            Dispose();
            throw new InvalidDataException("it did not start");
        }

        NotePorts* ports = Extension<NotePorts>("clap.note-ports"u8);
        NotePortInfo port = default;
        dialects = ports != null && ports->Count(plugin, true) > 0 && ports->Get(
            plugin, 0, true, &port) ? port.SupportedDialects : 0;
        input.PrefersMidi = (dialects & (NotePortInfo.Midi | NotePortInfo.MidiMpe)) != 0;
        block = arena.Allocate<ProcessBlock>(1);
        block->InEvents = input.Table;
        block->OutEvents = arena.Allocate<OutputEvents>(1);
        *block->OutEvents = new OutputEvents { Context = host->HostData, TryPush = &TakeEvent };
    }

    public MainLoop Loop { get; }

    public ClapEditor? Editor { get; private set; }

    /// <summary>Any thread.</summary>
    public bool WantsCallback
    {
        set => wantsCallback = value;
    }

    public override int LatencyFrames => latencyFrames;

    public override TuningWay DeclaredWay =>
        (dialects & NotePortInfo.MidiMpe) != 0 ? TuningWay.Mpe
        : (dialects & NotePortInfo.Clap) != 0 ? TuningWay.Expression
        : TuningWay.Channels;

    public override void Start(int sampleRateHertz)
    {
        Stop();
        block->AudioInputs = Ports(isInput: true, out block->AudioInputsCount);
        block->AudioOutputs = Ports(isInput: false, out block->AudioOutputsCount);
        if (block->AudioOutputsCount == 0 || block->AudioOutputs->ChannelCount == 0)
        {
            throw new InvalidDataException("it has no audio output");
        }

        WantsRestart = false;
        isActive = plugin->Activate(plugin, sampleRateHertz, 1, ISound.MostFrames)
            ? true
            : throw new InvalidDataException($"it does not run at {sampleRateHertz} Hz");
        Latency* latency = Extension<Latency>("clap.latency"u8);
        latencyFrames = latency == null ? 0 : (int)latency->Get(plugin);
    }

    public override void Process(EventBuffer events, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right)
    {
        AudioBuffer* main = block->AudioOutputs;
        ForgetEdits();
        input.Fill(events, edits, left.Length);
        block->FramesCount = (uint)left.Length;
        isProcessing = isProcessing || plugin->StartProcessing(plugin);
        Channels.Clear(main->Data32, (int)main->ChannelCount, left.Length);
        if (isProcessing && plugin->Process(plugin, block) == ProcessBlock.Error)
        {
            Channels.Clear(main->Data32, (int)main->ChannelCount, left.Length);
        }

        block->SteadyTime += left.Length;
        Channels.Copy(main->Data32, (int)main->ChannelCount, left, right);
    }

    public override void Serve()
    {
        Editor?.Serve();
        if (wantsCallback)
        {
            wantsCallback = false;
            plugin->OnMainThread(plugin);
        }
    }

    public override void Save(NativeBytes state, bool withEditor)
    {
        state.Clear();
        if (!Transfer(state, isSaving: true))
        {
            state.Clear();
        }
    }

    public override bool TryLoad(NativeBytes state)
    {
        state.Position = 0;
        return Transfer(state, isSaving: false);
    }

    public override IEditor? TryCreateEditor()
    {
        Gui* gui = Extension<Gui>("clap.gui"u8);
        fixed (byte* api = ClapEditor.Api)
        {
            bool isThere = gui != null && gui->IsApiSupported(plugin, api, false) && gui->Create(plugin, api, false);
            return Editor = isThere ? new ClapEditor(plugin, gui) : null;
        }
    }

    public void OnTimer(uint id)
    {
        TimerSupport* timers = Extension<TimerSupport>("clap.timer-support"u8);
        if (timers != null)
        {
            timers->OnTimer(plugin, id);
        }
    }

    public void OnReady(int descriptor, uint happened)
    {
        DescriptorSupport* descriptors = Extension<DescriptorSupport>("clap.posix-fd-support"u8);
        if (descriptors != null)
        {
            descriptors->OnReady(plugin, descriptor, happened);
        }
    }

    public override void Dispose()
    {
        if (plugin != null)
        {
            Stop();
            plugin->Destroy(plugin);
        }

        Loop.RemoveAll(this);
        arena.Dispose();
        self.Dispose();
    }

    [UnmanagedCallersOnly]
    private static bool TakeEvent(OutputEvents* list, EventHeader* header)
    {
        if (header->SpaceId == 0 && header->Type == EventType.ParamValue)
        {
            var change = (ParamValueEvent*)header;
            GCHandle<ClapInstrument>.FromIntPtr(list->Context).Target.NoteEdit(
                new Edit(change->ParamId, change->Value));
        }

        return true;
    }

    [UnmanagedCallersOnly]
    private static long Write(ByteStream* stream, void* bytes, ulong count) =>
        count <= NativeBytes.MostBytes && Bytes(stream).TryWrite(new Span<byte>(bytes, (int)count)) ? (long)count : -1;

    [UnmanagedCallersOnly]
    private static long Read(ByteStream* stream, void* bytes, ulong count) =>
        Bytes(stream).Read(new Span<byte>(bytes, (int)Math.Min(count, int.MaxValue)));

    private static NativeBytes Bytes(ByteStream* stream) => GCHandle<NativeBytes>.FromIntPtr(stream->Context).Target;

    private bool Transfer(NativeBytes bytes, bool isSaving)
    {
        State* state = Extension<State>("clap.state"u8);
        using GCHandle<NativeBytes> handle = new(bytes);
        ByteStream stream =
            new() { Context = GCHandle<NativeBytes>.ToIntPtr(handle), Transfer = isSaving ? &Write : &Read };
        return state != null && (isSaving ? state->Save : state->Load)(plugin, &stream);
    }

    private T* Extension<T>(ReadOnlySpan<byte> id) where T : unmanaged
    {
        fixed (byte* name = id)
        {
            return (T*)plugin->GetExtension(plugin, name);
        }
    }

    private AudioBuffer* Ports(bool isInput, out uint count)
    {
        AudioPorts* ports = Extension<AudioPorts>("clap.audio-ports"u8);
        count = ports == null ? 0 : ports->Count(plugin, isInput);
        AudioBuffer* all = buffers.Allocate<AudioBuffer>(Channels.Checked(count));
        for (uint index = 0; index < count; index++)
        {
            AudioPortInfo port = default;
            all[index].ChannelCount = ports->Get(plugin, index, isInput, &port) ? port.ChannelCount : 0;
            all[index].Data32 = Channels.Allocate(all[index].ChannelCount, buffers);
        }

        return all;
    }

    /// <summary>While no block runs, this thread may stand in for the audio thread.</summary>
    private void Stop()
    {
        if (isProcessing)
        {
            plugin->StopProcessing(plugin);
        }

        if (isActive)
        {
            plugin->Deactivate(plugin);
        }

        (isProcessing, isActive) = (false, false);
        buffers.Dispose();
    }
}
