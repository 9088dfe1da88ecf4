using System.Buffers.Binary;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <remarks>
/// Its state is the length of the component's in four bytes, then the component's, then the controller's.
/// </remarks>
internal sealed unsafe class Vst3Instrument : HostedPlugin
{
    // All that an EventBuffer holds.
    private const int MostEvents = 8192;

    // Of one block. The last takes all the notes that are left.
    private const int MostPieces = 32;

    private readonly NativeArena arena = new(), buffers = new();
    private readonly NativeBytes half = new();
    private readonly Edit[] collected = new Edit[MostEdits];
    private readonly Vst3File file;
    private readonly Vst3Controller controller;
    private readonly Facet* component, processor;
    private readonly ProcessData* data;
    private bool isActive;
    private int latencyFrames;

    public Vst3Instrument(Vst3File file, Guid kind)
    {
        this.file = file;
        component = file.TryCreate(kind, Iid.IComponent);
        processor = (Facet*)HostObject.Query<AudioProcessor>(component, Iid.IAudioProcessor);
        controller = processor != null ? new Vst3Controller(file, component, this) : throw new InvalidDataException(
            "it did not start");
        if (controller.IsSeparate && Vst3Stream.Offer(half, component, Component->GetState))
        {
            _ = Vst3Stream.Offer(half, controller.Object, controller.Table->SetComponentState);
        }

        data = arena.Allocate<ProcessData>(1);
        data->InputParameterChanges = (ParameterChanges**)Vst3Changes.Create(arena);
        data->OutputParameterChanges = (ParameterChanges**)Vst3Changes.Create(arena);
        data->InputEvents = (EventList**)Vst3Events.Create(arena, MostEvents);
        data->OutputEvents = (EventList**)Vst3Events.Create(arena, 0);
        data->ProcessContext = arena.Allocate<ProcessContext>(1);
    }

    public override int LatencyFrames => latencyFrames;

    public override TuningWay DeclaredWay => controller.DeclaredWay;

    private Component* Component => (Component*)component->Table;

    private AudioProcessor* Processor => (AudioProcessor*)processor->Table;

    public override void Start(int sampleRateHertz)
    {
        Stop();
        data->Inputs = Buses(BusDirection.Input, out data->NumInputs);
        data->Outputs = Buses(BusDirection.Output, out data->NumOutputs);
        if (data->NumOutputs == 0 || data->Outputs->NumChannels == 0)
        {
            throw new InvalidDataException("it has no audio output");
        }

        _ = Component->ActivateBus(component, MediaType.Event, BusDirection.Input, 0, 1);
        ProcessSetup setup = new() { MaxSamplesPerBlock = ISound.MostFrames, SampleRate = sampleRateHertz };
        isActive = Processor->SetupProcessing(processor, &setup) == Result.Ok && Component->SetActive(
            component, 1) == Result.Ok
            ? true
            : throw new InvalidDataException($"it does not run at {sampleRateHertz} Hz");
        _ = Processor->SetProcessing(processor, 1);
        RemindOfState();
        (latencyFrames, WantsRestart) = ((int)Processor->GetLatencySamples(processor), false);
        *(ProcessContext*)data->ProcessContext = new ProcessContext
        {
            State = ProcessContext.TempoValid | ProcessContext.TimeSignatureValid | ProcessContext.ContinuousTimeValid,
            SampleRate = sampleRateHertz,
            Tempo = 120,
            TimeSignatureNumerator = 4,
            TimeSignatureDenominator = 4,
        };
    }

    /// <remarks>
    /// Each note starts a block of its own. Many plugins take only a parameter's last value in a block, and would give
    /// a note the bend or the pedal that came after it. Steinberg's mda lose a note on every 16th sample of a block.
    /// </remarks>
    public override void Process(EventBuffer events, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right)
    {
        Span<EngineEvent> waiting = events.Events;
        ForgetEdits();
        for (int start = 0, piece = 1; start < left.Length; piece++)
        {
            int end = piece < MostPieces ? NextNote(waiting, start, left.Length) : left.Length, count = 0;
            while (count < waiting.Length && (waiting[count].Sample < end || end == left.Length))
            {
                count++;
            }

            ((Vst3Changes*)data->InputParameterChanges)->Count = 0;
            if (start == 0)
            {
                AddEdits(edits);
            }

            AddEvents(events, waiting[..count], start, end);
            Run(left[start..end], right[start..end]);
            waiting = waiting[count..];
            start = end;
        }
    }

    public override void Serve() => controller.Serve();

    public override void Save(NativeBytes state, bool withEditor)
    {
        state.Clear();
        half.Clear();
        if (!Vst3Stream.Offer(half, component, Component->GetState))
        {
            return;
        }

        Span<byte> length = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, half.Length);
        _ = state.TryWrite(length) && state.TryWrite(half.Span);
        half.Clear();
        if (withEditor && controller.IsSeparate
            && Vst3Stream.Offer(half, controller.Object, controller.Table->GetState))
        {
            _ = state.TryWrite(half.Span);
        }
    }

    public override bool TryLoad(NativeBytes state)
    {
        if (!BinaryPrimitives.TryReadInt32LittleEndian(state.Span, out int length)
            || (uint)length > state.Length - sizeof(int))
        {
            return false;
        }

        half.Set(state.Span.Slice(sizeof(int), length));
        if (!Vst3Stream.Offer(half, component, Component->SetState))
        {
            return false;
        }

        if (controller.IsSeparate)
        {
            _ = Vst3Stream.Offer(half, controller.Object, controller.Table->SetComponentState);
            half.Set(state.Span[(sizeof(int) + length)..]);
            _ = half.Length > 0 && Vst3Stream.Offer(half, controller.Object, controller.Table->SetState);
        }

        return true;
    }

    public override IEditor? TryCreateEditor() => Vst3Editor.TryCreate(controller, file.Context);

    public override void Dispose()
    {
        Stop();
        controller.Dispose();
        HostObject.Release(processor);
        _ = Component->Base.Terminate(component);
        HostObject.Release(component);
        arena.Dispose();
        half.Dispose();
    }

    private static int NextNote(ReadOnlySpan<EngineEvent> events, int after, int frames)
    {
        foreach (ref readonly EngineEvent each in events)
        {
            if (each.Sample > after && each.Kind is EventKind.NoteOn or EventKind.NoteOff)
            {
                return Math.Min(each.Sample, frames);
            }
        }

        return frames;
    }

    private void Run(Span<float> left, Span<float> right)
    {
        var replies = (Vst3Changes*)data->OutputParameterChanges;
        AudioBusBuffers* main = data->Outputs;
        (data->NumSamples, replies->Count, main->SilenceFlags) = (left.Length, 0, 0);
        Channels.Clear(main->ChannelBuffers32, main->NumChannels, left.Length);
        _ = Processor->Process(processor, data);
        ((ProcessContext*)data->ProcessContext)->ContinuousTimeSamples += left.Length;
        Channels.Copy(main->ChannelBuffers32, main->NumChannels, left, right);
        for (int index = 0; index < replies->Count; index++)
        {
            if (replies->TryGetLast(index, out Edit reply))
            {
                controller.FromSound.Post(reply);
            }
        }
    }

    private void AddEdits(ReadOnlySpan<Edit> edits)
    {
        var changes = (Vst3Changes*)data->InputParameterChanges;
        foreach (Edit edit in controller.ToSound.Collect(collected.AsSpan(edits.Length)))
        {
            changes->Add(edit.Id, 0, edit.Value);
            NoteEdit(edit);
        }

        foreach (Edit edit in edits)
        {
            changes->Add(edit.Id, 0, edit.Value);
        }
    }

    private void AddEvents(EventBuffer source, ReadOnlySpan<EngineEvent> events, int start, int end)
    {
        var notes = (Vst3Events*)data->InputEvents;
        var changes = (Vst3Changes*)data->InputParameterChanges;
        notes->Clear();
        foreach (ref readonly EngineEvent each in events)
        {
            int sample = Math.Min(each.Sample, end - 1) - start;
            if (!notes->TryAdd(source, each, sample) && controller.TryTranslate(each, out Edit edit))
            {
                changes->Add(edit.Id, sample, edit.Value);
                if (each.Kind != EventKind.Bend)
                {
                    // So that the editor shows what a knob on the keyboard did.
                    controller.FromSound.Post(edit);
                }
            }
        }
    }

    /// <summary>Each bus as the plugin has it by default, with the first output on.</summary>
    private AudioBusBuffers* Buses(BusDirection direction, out int count)
    {
        count = Channels.Checked(Component->GetBusCount(component, MediaType.Audio, direction));
        AudioBusBuffers* all = buffers.Allocate<AudioBusBuffers>(count);
        for (int index = 0; index < count; index++)
        {
            BusInfo bus = default;
            _ = Component->GetBusInfo(component, MediaType.Audio, direction, index, &bus);
            bool isOn = (bus.Flags & BusInfo.DefaultActive) != 0 || (index == 0 && direction == BusDirection.Output);
            _ = Component->ActivateBus(component, MediaType.Audio, direction, index, isOn ? (byte)1 : (byte)0);
            all[index].NumChannels = bus.ChannelCount;
            all[index].ChannelBuffers32 = Channels.Allocate(bus.ChannelCount, buffers);
        }

        return all;
    }

    /// <summary>
    /// Some plugins, Steinberg's mda DX10 among them, take a sample rate on only with a state or a changed parameter,
    /// and until then play out of tune. A large state is a sampler's, which would load its samples again.
    /// </summary>
    private void RemindOfState()
    {
        half.Clear();
        if (Vst3Stream.Offer(half, component, Component->GetState) && half.Length is > 0 and < 1 << 14)
        {
            _ = Vst3Stream.Offer(half, component, Component->SetState);
        }
    }

    private void Stop()
    {
        if (isActive)
        {
            _ = Processor->SetProcessing(processor, 0);
            _ = Component->SetActive(component, 0);
        }

        isActive = false;
        buffers.Dispose();
    }
}
