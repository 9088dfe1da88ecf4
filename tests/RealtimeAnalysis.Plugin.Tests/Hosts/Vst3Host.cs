using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

internal sealed unsafe partial class Vst3Host : HostedPlugin
{
    private readonly Facet* component, processor, controller, mapping, listener;
    private readonly Vst3Lists lists;
    private readonly uint[] programIds = new uint[16];
    private readonly string hostName;
    private string trackName = "";

    public Vst3Host(EngineRole role, string hostName = "Test")
    {
        this.hostName = hostName;
        lists = new Vst3Lists(Take, (id, share) => Reported.Add(((ParameterId)id, Controller->NormalizedParamToPlain(controller, id, share))));
        var factory = ((delegate* unmanaged<Facet*>)NativeLibrary.GetExport(Published.Library, "GetPluginFactory"))();
        Guid cid = Iid.InMemory(new Guid($"6B1D3F529A474C08B5E352544145FF0{1 + (int)role}")), iid = Iid.IComponent;
        void* made;
        _ = ((PluginFactory2*)factory->Table)->CreateInstance(factory, &cid, &iid, &made);
        component = made == null ? throw new InvalidOperationException("The plugin's id has changed.") : (Facet*)made;
        _ = Component->Base.Initialize(component, Offer(new HostApplication { Unknown = Unknown, GetName = &GetName }));
        processor = Query(Iid.IAudioProcessor);
        controller = Query(Iid.IEditController);
        mapping = Query(Iid.IMidiMapping);
        listener = Query(Iid.IInfoListener);
        _ = Controller->SetComponentHandler(controller, Offer(
            new ComponentHandler
            {
                Unknown = Unknown,
                BeginEdit = &BeginEdit,
                PerformEdit = &PerformEdit,
                EndEdit = &EndEdit,
            }));
    }

    public List<ParameterInfo> Infos
    {
        get
        {
            List<ParameterInfo> infos = [];
            for (ParameterInfo info; Controller->GetParameterInfo(controller, infos.Count, &info) == Result.Ok;)
            {
                infos.Add(info);
            }

            return infos;
        }
    }

    private Component* Component => (Component*)component->Table;

    private AudioProcessor* Processor => (AudioProcessor*)processor->Table;

    private EditController* Controller => (EditController*)controller->Table;

    public override void LookUpParameters()
    {
        for (int channel = 0; channel < programIds.Length; channel++)
        {
            ProgramParameterOf(channel);
        }
    }

    public override bool Activate(double sampleRate)
    {
        ProcessSetup setup = new() { MaxSamplesPerBlock = 16384, SampleRate = sampleRate };
        Deactivate();
        return Processor->SetupProcessing(processor, &setup) == 0 && Component->SetActive(component, 1) == 0 && Processor->SetProcessing(processor, 1) == 0;
    }

    public override void Note(bool isOn, int channel, int key, int noteId = -1, int sample = 0) => lists.Events.Add(isOn
        ? new Event { SampleOffset = sample, Type = EventType.NoteOn, NoteOn = new((short)channel, (short)key, 0, 0.8f, 0, noteId) }
        : new Event { SampleOffset = sample, Type = EventType.NoteOff, NoteOff = new((short)channel, (short)key, 0.8f, noteId) });

    public override void Midi(ReadOnlySpan<byte> message, int sample = 0)
    {
        int channel = message[0] & 15, command = message[0] >> 4;
        uint id;
        if (command is 8 or 9)
        {
            Note(command == 9, channel, message[1], -1, sample);
        }
        else if (message[0] == 0xF0)
        {
            lists.Events.Add(new Event { SampleOffset = sample, Type = EventType.Data, Data = new((uint)message.Length, 0, (nint)Keep(message)) });
        }
        else if (command == 12)
        {
            lists.Points.Add((ProgramParameterOf(channel), sample, message[1] / 127.0));
        }
        else if (command switch { 11 => message[1], 13 => 128, 14 => 129, _ => -1 } is int number
            && ((MidiMapping*)mapping->Table)->GetMidiControllerAssignment(mapping, 0, (short)channel, (short)number, &id) == 0)
        {
            lists.Points.Add((id, sample, command == 14 ? (message[1] + (128 * message[2])) / 16383.0 : message[command == 11 ? 2 : 1] / 127.0));
        }
    }

    /// <summary>A jump, which VST3 writes as two points on neighbouring samples.</summary>
    public override void Automate(ParameterId id, double value, int sample = 0)
    {
        int last = lists.Points.FindLastIndex(point => point.Id == (uint)id);
        if (sample > 0 && (last < 0 || lists.Points[last].Sample < sample - 1))
        {
            double before = last < 0 ? Controller->GetParamNormalized(controller, (uint)id) : lists.Points[last].Share;
            lists.Points.Add(((uint)id, sample - 1, before));
        }

        RampTo(id, value, sample);
    }

    public void RampTo(ParameterId id, double value, int sample) =>
        lists.Points.Add(((uint)id, sample, Controller->PlainParamToNormalized(controller, (uint)id, value)));

    /// <summary>
    /// Sends each parameter that is not read-only at its default, as some hosts do on opening a project.
    /// </summary>
    public void RestoreAll() => lists.Points.AddRange(Infos
        .Where(info => !info.Flags.HasFlag(ParameterFlags.IsReadOnly))
        .Select(info => (info.Id, 0, info.DefaultNormalizedValue)));

    /// <summary>As a host does, it asks which expression a finger's movement is.</summary>
    public override void Express(int noteId, Expression kind, double value)
    {
        PhysicalUIMap map = new((uint)kind - 1, 0);
        PhysicalUIMapList list = new() { Count = kind == Expression.Volume ? 0u : 1u, Map = &map };
        Facet* physical = Peek(Iid.INoteExpressionPhysicalUIMapping);
        _ = ((PhysicalUIMapping*)physical->Table)->GetMapping(physical, 0, 0, &list);
        double share = kind == Expression.Tuning ? 0.5 + (value / 240) : value;
        lists.Events.Add(
            new Event
            {
                Type = EventType.NoteExpressionValue,
                Expression = new(map.NoteExpressionTypeId, noteId, share),
            });
    }

    public override void Reset() => _ = Processor->SetProcessing(processor, 0) | Processor->SetProcessing(processor, 1);

    /// <summary>An interface with no reference of its own, which lasts as long as the plugin.</summary>
    public Facet* Peek(Guid iid)
    {
        Facet* found = Query(iid);
        HostObject.Release(found);
        return found;
    }

    public double ShareOf(uint id) => Controller->GetParamNormalized(controller, id);

    /// <summary>The copy of a change that a DAW sends its controller, some time after the block.</summary>
    public void Show(ParameterId id, double value) => Controller->SetParamNormalized(controller, (uint)id, Controller->PlainParamToNormalized(controller, (uint)id, value));

    public override double Value(ParameterId id) => Controller->NormalizedParamToPlain(controller, (uint)id, Controller->GetParamNormalized(controller, (uint)id));

    public override (string Name, string Text) Describe(ParameterId id, double value)
    {
        ParameterInfo info;
        char* text = stackalloc char[128];
        return Controller->GetParameterInfo(controller, (int)id, &info) == 0
            && Controller->GetParamStringByValue(controller, info.Id, Controller->PlainParamToNormalized(controller, info.Id, value), text) == 0
            ? (new string(info.Title), $"{new string(text)} {new string(info.Units)}".TrimEnd())
            : default;
    }

    public override double? Parse(ParameterId id, string text)
    {
        double share;
        return Controller->GetParamValueByString(controller, (uint)id, Keep<char>(text + "\0"), &share) == 0 ? Controller->NormalizedParamToPlain(controller, (uint)id, share) : null;
    }

    public override void NameTrack(string name)
    {
        trackName = name;
        ((InfoListener*)listener->Table)->SetChannelContextInfos(listener, Offer(new AttributeList { GetString = &GetTrackName }));
    }

    public void Deactivate() => _ = Processor->SetProcessing(processor, 0) | Component->SetActive(component, 0);

    protected override bool Process(int frames, float** inputs, int inputChannels, float** outputs, int outputChannels)
    {
        AudioBusBuffers from = new() { ChannelBuffers32 = inputs, NumChannels = inputChannels }, to = new() { ChannelBuffers32 = outputs, NumChannels = outputChannels };
        ProcessData data = new() { NumSamples = frames, NumInputs = Math.Min(inputChannels, 1), NumOutputs = Math.Min(outputChannels, 1), Inputs = &from, Outputs = &to };
        data.InputEvents = data.OutputEvents = lists.EventList;
        data.InputParameterChanges = lists.Changes;
        data.OutputParameterChanges = Records ? lists.Changes : null;
        int result = Processor->Process(processor, &data);
        lists.Events.Clear();
        lists.Points.Clear();
        return result == 0;
    }

    protected override bool SaveToStream() => Component->GetState(component, Offer(new BStream { Write = &WriteStream })) == 0;

    protected override bool LoadFromStream() => Component->SetState(component, Offer(new BStream { Read = &ReadStream })) == 0;

    protected override void Destroy()
    {
        Deactivate();

        // A view is released last, so it must keep its plugin alive.
        Facet* lastView = view;
        uint heldByView = lastView == null ? 0 : Math.Min(1, View->Unknown.AddRef(lastView));
        CloseEditor();
        _ = Component->Base.Terminate(component);
        uint[] left = [.. new[] { (nint)listener, (nint)mapping, (nint)controller, (nint)processor, (nint)component }.Select(facet => ((FUnknown*)((Facet*)facet)->Table)->Release((Facet*)facet) - heldByView)];
        HostObject.Release(lastView);
        lists.Dispose();
        _ = left is [4, 3, 2, 1, 0] && lent == 0 && timer == null
            ? 0
            : throw new InvalidOperationException("The references are miscounted.");
    }

    [UnmanagedCallersOnly]
    private static int ReadStream(BStream** self, void* buffer, int size, int* count) => Result.Of((*count = Of<Vst3Host>(((Facet*)self)->Handle).Read(buffer, size)) > 0);

    [UnmanagedCallersOnly]
    private static int WriteStream(BStream** self, void* buffer, int size, int* count) => Result.Of((*count = Of<Vst3Host>(((Facet*)self)->Handle).Write(buffer, size)) > 0);

    [UnmanagedCallersOnly]
    private static int GetTrackName(AttributeList** self, byte* key, char* text, uint bytes)
    {
        Native.Write(Of<Vst3Host>(((Facet*)self)->Handle).trackName, text, (int)bytes / 2);
        return Result.Of(Native.Bytes(key).SequenceEqual("channel name"u8));
    }

    private uint ProgramParameterOf(int channel)
    {
        if (programIds[channel] == 0)
        {
            int found;
            Facet* units = Peek(Iid.IUnitInfo);
            _ = ((Units*)units->Table)->GetUnitByBus(units, MediaType.Event, BusDirection.Input, 0, channel, &found);
            int unit = found;
            programIds[channel] =
                Infos.Single(info => info.UnitId == unit && info.Flags.HasFlag(ParameterFlags.IsProgramChange)).Id;
        }

        return programIds[channel];
    }

    private T** Offer<T>(T table) where T : unmanaged => (T**)Keep(new Facet { Table = Keep(table), Handle = Handle });

    private Facet* Query(Guid iid)
    {
        void* found;
        return Component->Base.Unknown.QueryInterface(component, &iid, &found) == 0 ? (Facet*)found : throw new InvalidOperationException($"No interface {iid}.");
    }

    private bool Take(Event sent)
    {
        bool isTaken = HasRoom(sent.Type <= EventType.NoteOff);
        if (isTaken && Records && sent.Type == EventType.NoteExpressionValue)
        {
            Expressions++;
            Tunings.Add((sent.Expression.NoteId, 24000 * (sent.Expression.Value - 0.5)));
        }
        else if (isTaken && Records)
        {
            var (number, channel, low, high) = sent.MidiCC;
            Sent.Add((sent.SampleOffset, sent.Type switch
            {
                EventType.NoteOn => [(byte)(0x90 + sent.NoteOn.Channel), (byte)sent.NoteOn.Pitch, (byte)(127 * sent.NoteOn.Velocity)],
                EventType.NoteOff or EventType.PolyPressure => [(byte)((sent.Type == EventType.NoteOff ? 0x80 : 0xA0) + sent.NoteOff.Channel), (byte)sent.NoteOff.Pitch, (byte)(127 * sent.NoteOff.Velocity)],
                EventType.Data => [.. new Span<byte>((void*)sent.Data.Bytes, (int)sent.Data.Size)],
                _ => number switch { 128 => [(byte)(0xD0 + channel), low], 129 => [(byte)(0xE0 + channel), low, high], 130 => [(byte)(0xC0 + channel), low], _ => [(byte)(0xB0 + channel), number, low] },
            }));
        }

        return isTaken;
    }
}
