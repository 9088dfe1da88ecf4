using System.Runtime.InteropServices;
using System.Text;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

internal sealed unsafe partial class ClapTestHost : HostedPlugin
{
    private const int SlotBytes = 64, MostEvents = 4096;

    private readonly PluginTable* plugin;
    private readonly byte* slots;
    private readonly InputEvents* input;
    private readonly OutputEvents* output;
    private readonly HostParams* hostParameters;
    private readonly HostState* hostState;
    private readonly HostTrackInfo* hostTrack;
    private readonly HostGui* hostGui;
    private string trackName = "";
    private uint count, latestTime;
    private bool isActive;

    public ClapTestHost(EngineRole role, string hostName = "Test")
    {
        slots = Keep<byte>(new byte[SlotBytes * MostEvents]);
        input = Keep(new InputEvents { Context = Handle, Size = &CountEvents, Get = &GetEvent });
        output = Keep(new OutputEvents { Context = Handle, TryPush = &Push });
        hostParameters = Keep(new HostParams { Rescan = &Rescan, RequestFlush = &Ignore });
        hostState = Keep(new HostState { MarkDirty = &MarkDirty });
        hostTrack = Keep(new HostTrackInfo { Get = &GetTrack });
        var factory = (PluginFactory*)Published.ClapFactory("clap.plugin-factory"u8);
        Host* host = Keep(new Host { ClapVersion = new(1, 2, 0), HostData = Handle, GetExtension = &GetExtension, RequestCallback = &Ignore });
        host->Name = Text(hostName);
        hostGui = Keep(new HostGui { RequestResize = &RequestResize });
        plugin = factory->CreatePlugin(factory, host, Text(role == EngineRole.Effect ? "realtimeanalysis.effect" : "realtimeanalysis.keys"));
        _ = plugin->Init(plugin) ? 0 : throw new InvalidOperationException("The plugin does not start.");
    }

    public int Rescans { get; private set; }

    public bool IsDirty { get; private set; }

    /// <summary>The ends and chokes that came out.</summary>
    public List<(EventType Type, int Channel, int Key, int NoteId)> Ends { get; } = [];

    public void* Transport { get; set; }

    public PluginTable* Table => plugin;

    public Params* Parameters => Extension<Params>("clap.params");

    public override bool Activate(double sampleRate)
    {
        Deactivate();
        return isActive = plugin->Activate(plugin, sampleRate, 1, 16384) && plugin->StartProcessing(plugin);
    }

    public override void Note(bool isOn, int channel, int key, int noteId = -1, int sample = 0) =>
        Add(new NoteEvent(EventHeader.Of<NoteEvent>(isOn ? EventType.NoteOn : EventType.NoteOff, sample), noteId, 0, (short)channel, (short)key, 0.8));

    public override void Midi(ReadOnlySpan<byte> message, int sample = 0)
    {
        if (message[0] == 0xF0)
        {
            Add(new MidiSysExEvent(EventHeader.Of<MidiSysExEvent>(EventType.MidiSysEx, sample), 0, (nint)Keep(message), (uint)message.Length));
            return;
        }

        MidiEvent midi = new() { Header = EventHeader.Of<MidiEvent>(EventType.Midi, sample) };
        message.CopyTo(new Span<byte>(midi.Data, 3));
        Add(midi);
    }

    public override void Automate(ParameterId id, double value, int sample = 0) =>
        Add(new ParamValueEvent(EventHeader.Of<ParamValueEvent>(EventType.ParamValue, sample), (uint)id, 0, -1, -1, -1, -1, value));

    public override double Value(ParameterId id)
    {
        double value;
        return Parameters->GetValue(plugin, (uint)id, &value) ? value : double.NaN;
    }

    public override (string Name, string Text) Describe(ParameterId id, double value)
    {
        ParamInfo info;
        byte* text = stackalloc byte[64];
        return Parameters->GetInfo(plugin, (uint)id, &info) && Parameters->ValueToText(plugin, info.Id, value, text, 64)
            ? (Encoding.UTF8.GetString(Native.Bytes(info.Name)), Encoding.UTF8.GetString(Native.Bytes(text)))
            : default;
    }

    public override double? Parse(ParameterId id, string text)
    {
        double value;
        return Parameters->TextToValue(plugin, (uint)id, Text(text), &value) ? value : null;
    }

    public override void NameTrack(string name)
    {
        trackName = name;
        Extension<TrackListener>("clap.track-info/1")->Changed(plugin);
    }

    public override void Express(int noteId, Expression kind, double value)
    {
        int id = kind switch { Expression.Tuning => 2, Expression.Brightness => 5, Expression.Pressure => 6, _ => 0 };
        var header = EventHeader.Of<NoteExpressionEvent>(EventType.NoteExpression, 0);
        Add(new NoteExpressionEvent(header, id, noteId, 0, -1, -1, value));
    }

    public void Choke(int key) =>
        Add(new NoteEvent(EventHeader.Of<NoteEvent>(EventType.NoteChoke, 0), -1, 0, -1, (short)key, 0));

    public override void Reset() => plugin->Reset(plugin);

    public override void Idle()
    {
        Parameters->Flush(plugin, input, output);
        count = 0;
        plugin->OnMainThread(plugin);
    }

    protected override bool Process(int frames, float** inputs, int inputChannels, float** outputs, int outputChannels)
    {
        AudioBuffer from = new() { Data32 = inputs, ChannelCount = (uint)inputChannels }, to = new() { Data32 = outputs, ChannelCount = (uint)outputChannels };
        ProcessBlock block = new() { SteadyTime = -1, FramesCount = (uint)frames, AudioInputs = &from, AudioOutputs = &to, InEvents = input, OutEvents = output };
        block.Transport = Transport;
        to.ConstantMask = outputChannels > 0 ? ulong.MaxValue : 0;
        (block.AudioInputsCount, block.AudioOutputsCount, latestTime) = (Math.Min(from.ChannelCount, 1), Math.Min(to.ChannelCount, 1), 0);
        int status = plugin->Process(plugin, &block);
        count = 0;
        return status == ProcessBlock.Continue && to.ConstantMask == 0 && latestTime < Math.Max(frames, 1);
    }

    protected override bool SaveToStream() => Extension<State>("clap.state")->Save(plugin, Keep(new ByteStream { Context = Handle, Transfer = &WriteStream }));

    protected override bool LoadFromStream() => Extension<State>("clap.state")->Load(plugin, Keep(new ByteStream { Context = Handle, Transfer = &ReadStream }));

    protected override void Destroy()
    {
        Deactivate();
        plugin->Destroy(plugin);
    }

    [UnmanagedCallersOnly]
    private static void* GetExtension(Host* host, byte* id) => Encoding.UTF8.GetString(Native.Bytes(id)) switch
    {
        "clap.params" => Of<ClapTestHost>(host->HostData).hostParameters,
        "clap.state" => Of<ClapTestHost>(host->HostData).hostState,
        "clap.track-info/1" => Of<ClapTestHost>(host->HostData).hostTrack,
        "clap.gui" => Of<ClapTestHost>(host->HostData).hostGui,
        _ => null,
    };

    [UnmanagedCallersOnly]
    private static void Ignore(Host* host)
    {
    }

    [UnmanagedCallersOnly]
    private static void Rescan(Host* host, uint flags) => Of<ClapTestHost>(host->HostData).Rescans++;

    [UnmanagedCallersOnly]
    private static void MarkDirty(Host* host) => Of<ClapTestHost>(host->HostData).IsDirty = true;

    [UnmanagedCallersOnly]
    private static bool GetTrack(Host* host, TrackInfo* info)
    {
        info->Flags = TrackInfo.HasName;
        Native.Write(Of<ClapTestHost>(host->HostData).trackName, info->Name, 256);
        return true;
    }

    [UnmanagedCallersOnly]
    private static long ReadStream(ByteStream* stream, void* buffer, ulong size) => Of<ClapTestHost>(stream->Context).Read(buffer, (int)size);

    [UnmanagedCallersOnly]
    private static long WriteStream(ByteStream* stream, void* buffer, ulong size) => Of<ClapTestHost>(stream->Context).Write(buffer, (int)size);

    [UnmanagedCallersOnly]
    private static uint CountEvents(InputEvents* list) => Of<ClapTestHost>(list->Context).count;

    [UnmanagedCallersOnly]
    private static EventHeader* GetEvent(InputEvents* list, uint index) => (EventHeader*)(Of<ClapTestHost>(list->Context).slots + (index * SlotBytes));

    [UnmanagedCallersOnly]
    private static bool Push(OutputEvents* list, EventHeader* pushed) => Of<ClapTestHost>(list->Context).Take(pushed);

    private bool Take(EventHeader* pushed)
    {
        byte* midi = ((MidiEvent*)pushed)->Data;
        if (!HasRoom(pushed->Type <= EventType.NoteOff || (pushed->Type == EventType.Midi && midi[0] < 0xA0)))
        {
            return false;
        }

        // An event out of order fails the block.
        latestTime = pushed->Time < latestTime ? uint.MaxValue : pushed->Time;
        NoteEvent note = *(NoteEvent*)pushed;
        Expressions += pushed->Type == EventType.NoteExpression ? 1 : 0;
        switch (Records ? pushed->Type : default(EventType?))
        {
            case EventType.NoteChoke or EventType.NoteEnd:
                Ends.Add((pushed->Type, note.Channel, note.Key, note.NoteId));
                break;
            case EventType.ParamGestureBegin or EventType.ParamGestureEnd:
                string step = pushed->Type == EventType.ParamGestureBegin ? "begin" : "end";
                Edits.Add($"{step} {(ParameterId)((ParamGestureEvent*)pushed)->ParamId}");
                break;
            case EventType.NoteOn or EventType.NoteOff:
                Sent.Add(((int)pushed->Time, [(byte)(note.Channel + (pushed->Type == EventType.NoteOn ? 0x90 : 0x80)), (byte)note.Key, (byte)Math.Round(127 * note.Velocity)]));
                break;
            case EventType.Midi:
                Sent.Add(((int)pushed->Time, [.. new Span<byte>(midi, midi[0] is >= 0xC0 and < 0xE0 ? 2 : 3)]));
                break;
            case EventType.MidiSysEx:
                Sent.Add(((int)pushed->Time, [.. new Span<byte>((void*)((MidiSysExEvent*)pushed)->Buffer, (int)((MidiSysExEvent*)pushed)->Size)]));
                break;
            case EventType.NoteExpression when *(NoteExpressionEvent*)pushed is { ExpressionId: 2 } tuning:
                Tunings.Add((tuning.NoteId, 100 * tuning.Value));
                break;
            case EventType.ParamValue:
                Reported.Add(((ParameterId)((ParamValueEvent*)pushed)->ParamId, ((ParamValueEvent*)pushed)->Value));
                if ((pushed->Flags & EventHeader.DontRecord) == 0)
                {
                    Edits.Add($"{Reported[^1].Id} {Reported[^1].Value}");
                }

                break;
        }

        return true;
    }

    public void Add<T>(T added) where T : unmanaged => *(T*)(slots + (SlotBytes * (count < MostEvents ? count++
        : throw new InvalidOperationException("Too many events.")))) = added;

    public byte* Text(string text) => Keep<byte>(Encoding.UTF8.GetBytes(text + "\0"));

    public T* Extension<T>(string id) where T : unmanaged => (T*)plugin->GetExtension(plugin, Text(id));

    private void Deactivate()
    {
        if (isActive)
        {
            plugin->StopProcessing(plugin);
            plugin->Deactivate(plugin);
        }
    }
}
