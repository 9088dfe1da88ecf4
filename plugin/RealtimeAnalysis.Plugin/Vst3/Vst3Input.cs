using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>Reads a block's parameter changes and events. Audio thread.</summary>
internal static unsafe class Vst3Input
{
    // A ramp is followed in steps of this many samples, or in this many steps if the block is long.
    private const int RampStep = 32, MostRampSteps = 256;

    /// <summary>The host's queues lose the order within a sample. This one keeps RPNs and bank changes whole, and notes come last.</summary>
    public static void Read(Vst3Plugin plugin, ProcessData* data)
    {
        ParameterChanges** changes = data->InputParameterChanges;
        int queues = changes == null ? 0 : (*changes)->GetParameterCount(changes);

        // No player moves so many controllers at once. It is a host restoring every parameter, which would reset the synthesizer.
        bool takesMidi = queues <= MidiParameters.Count / 2;

        // One that passes over what is read-only still restores all 16 programs, along with our own parameters.
        bool takesPrograms = takesMidi && !RestoresPrograms(changes, queues);
        for (int turn = 0, turns = 1; turn < turns; turn++)
        {
            for (int index = 0; index < queues; index++)
            {
                ParamValueQueue** queue = (*changes)->GetParameterData(changes, index);
                if (queue != null && (*queue)->GetParameterId(queue) is uint id
                    && (!MidiParameters.Has(id) ? turn == 0 : MidiParameters.IsProgram(id) ? takesPrograms : takesMidi))
                {
                    ReadPoints(plugin, id, queue, turn, data->NumSamples);
                    turns = MidiParameters.Has(id) ? MidiParameters.Turns : turns;
                }
            }
        }

        EventList** events = data->InputEvents;
        for (int index = 0, count = events == null ? 0 : (*events)->GetEventCount(events); index < count; index++)
        {
            Event read = default;
            if ((*events)->GetEvent(events, index, &read) == Result.Ok)
            {
                Take(read, plugin.Instance.Input);
            }
        }
    }

    private static bool RestoresPrograms(ParameterChanges** changes, int queues)
    {
        (int own, int programs) = (0, 0);
        for (int index = 0; index < queues; index++)
        {
            ParamValueQueue** queue = (*changes)->GetParameterData(changes, index);
            if (queue != null && (*queue)->GetParameterId(queue) is uint id)
            {
                own += id < Parameters.Count ? 1 : 0;
                programs += MidiParameters.Has(id) && MidiParameters.IsProgram(id) ? 1 : 0;
            }
        }

        return own > Parameters.Count / 2 && programs >= 16;
    }

    /// <summary>Adds the values between two points of a queue, which VST3 joins by a straight line.</summary>
    private static void AddRamp(
        EventBuffer input, ParameterId id, (int Sample, float Value) from, (int Sample, float Value) to, int frames)
    {
        int step = Math.Max(RampStep, frames / MostRampSteps), end = Math.Min(to.Sample, frames);
        for (long at = Math.Max(from.Sample, -1L) + step; at < end && from.Value != to.Value; at += step)
        {
            float share = (float)((at - from.Sample) / ((double)to.Sample - from.Sample));
            input.AddParameter((int)at, id, float.Lerp(from.Value, to.Value, share));
        }
    }

    private static void ReadPoints(Vst3Plugin plugin, uint id, ParamValueQueue** queue, int turn, int frames)
    {
        // The line starts at the last sample of the block before.
        (int, float) last = (-1, id < Parameters.Count ? plugin.Instance.Settings[(ParameterId)id] : 0);
        for (int point = 0, count = (*queue)->GetPointCount(queue); point < count; point++)
        {
            int sample;
            double value;
            if ((*queue)->GetPoint(queue, point, &sample, &value) != Result.Ok || double.IsNaN(value))
            {
                continue;
            }

            if (Parameters.Find(id) is { } parameter)
            {
                plugin.Shown.Outdate(parameter.Id);
                float reached = parameter.FromNormalized(value);
                if (parameter.Steps == 0)
                {
                    AddRamp(plugin.Instance.Input, parameter.Id, last, (sample, reached), frames);
                }

                plugin.Instance.Input.AddParameter(sample, parameter.Id, reached);
                last = (sample, reached);
            }
            else if (MidiParameters.Has(id) && MidiParameters.TurnOf(id, value) == turn)
            {
                plugin.MidiShares[MidiParameters.IndexOf(id)] = Math.Clamp(value, 0, 1);
                plugin.Instance.Input.Add(MidiParameters.ToEvent(id, value, sample));
            }
        }
    }

    private static void Take(in Event read, EventBuffer input)
    {
        int sample = read.SampleOffset;
        (NoteOnEvent on, NoteOffEvent off, NoteExpressionValueEvent expression) = (read.NoteOn, read.NoteOff, read.Expression);
        _ = read.Type switch
        {
            // Hosts that convert from MIDI pass its note-off by velocity 0 on as it is.
            EventType.NoteOn when on.Velocity <= 0 => input.Add(NoteEvents.For(EventKind.NoteOff, on.Channel, on.Pitch, on.NoteId, 0.5, sample)),
            EventType.NoteOn => input.Add(NoteEvents.For(EventKind.NoteOn, on.Channel, on.Pitch, on.NoteId, on.Velocity, sample) with { Cents = float.IsFinite(on.Tuning) ? on.Tuning : 0 }),
            EventType.NoteOff => input.Add(NoteEvents.For(EventKind.NoteOff, off.Channel, off.Pitch, off.NoteId, off.Velocity, sample)),
            EventType.PolyPressure => input.Add(NoteEvents.For(EventKind.KeyPressure, off.Channel, off.Pitch, off.NoteId, off.Velocity, sample)),
            EventType.NoteExpressionValue when expression is { NoteId: not EngineEvent.NoNoteId, TypeId: NoteExpressionValueEvent.Tuning } =>
                input.Add(NoteEvents.Tuning(-1, -1, expression.NoteId, (expression.Value - 0.5) * NoteExpressionValueEvent.TuningRangeCents, sample)),
            EventType.NoteExpressionValue
                when expression is { NoteId: not EngineEvent.NoNoteId, TypeId: Vst3Expressions.Pressure } =>
                input.Add(NoteEvents.For(EventKind.KeyPressure, -1, -1, expression.NoteId, expression.Value, sample)),
            EventType.NoteExpressionValue when expression is { NoteId: not EngineEvent.NoNoteId, TypeId: <= byte.MaxValue } =>
                input.Add(NoteEvents.Expression(-1, -1, expression.NoteId, (byte)expression.TypeId, expression.Value, sample)),
            EventType.Data when read.Data is { Type: 0, Bytes: not 0, Size: <= int.MaxValue } data => input.AddMidi(sample, new ReadOnlySpan<byte>((void*)data.Bytes, (int)data.Size)),
            EventType.LegacyMidiCCOut when read.MidiCC is { ControlNumber: <= ControllerNumber.ProgramChange } cc =>
                input.Add(MidiParameters.ToEvent(cc.Channel, cc.ControlNumber, (cc.Value & 127) + (cc.ControlNumber == ControllerNumber.PitchBend ? (cc.Value2 & 127) << 7 : 0), sample)),
            _ => false,
        };
    }
}
