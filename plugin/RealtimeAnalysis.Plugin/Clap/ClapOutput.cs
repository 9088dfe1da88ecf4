using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>Writes events for the host. Notes are MIDI where bends tune them or they have no id, and CLAP notes otherwise. Audio thread.</summary>
internal readonly unsafe struct ClapOutput(ClapPlugin plugin, OutputEvents* events) : IEventSink
{
    public bool TrySend(in EngineEvent sent, ReadOnlySpan<byte> sysEx)
    {
        if (sent.Kind == EventKind.SysEx)
        {
            fixed (byte* bytes = sysEx)
            {
                return Push(new MidiSysExEvent(EventHeader.Of<MidiSysExEvent>(EventType.MidiSysEx, sent.Sample), 0, (nint)bytes, (uint)sysEx.Length));
            }
        }

        MidiEvent midi = new() { Header = EventHeader.Of<MidiEvent>(EventType.Midi, sent.Sample) };
        if (sent.ToMidi(new Span<byte>(midi.Data, 3)) > 0 && (sent.Kind > EventKind.KeyPressure || IsMidiNote(sent)))
        {
            return Push(midi);
        }

        // CLAP has no ids below zero, so the engine's own notes go by channel and key.
        (int id, short channel, short key) = (Math.Max(sent.NoteId, -1), NoteEvents.Widen(sent.Channel), NoteEvents.Widen(sent.Number));
        if (sent.Kind <= EventKind.NoteOn)
        {
            return Push(new NoteEvent(EventHeader.Of<NoteEvent>(sent.Kind == EventKind.NoteOn ? EventType.NoteOn : EventType.NoteOff, sent.Sample), id, 0, channel, key, sent.Value / 127.0));
        }

        (int expression, double value) = sent.Kind switch
        {
            EventKind.NoteTuning => (NoteExpressionEvent.Tuning, Math.Clamp(sent.Cents / 100.0, -120, 120)),
            EventKind.KeyPressure => (NoteExpressionEvent.Pressure, sent.Value / 127.0),
            _ => ((int)sent.ExpressionId, sent.Value),
        };
        return Push(new NoteExpressionEvent(EventHeader.Of<NoteExpressionEvent>(EventType.NoteExpression, sent.Sample), expression, id, 0, channel, key, value));
    }

    public bool TryReport(Parameter parameter, float value, int sample)
    {
        bool isEdit = parameter.Use != ParameterUse.ReadOnly;
        var change = new ParamValueEvent(EventHeader.Of<ParamValueEvent>(EventType.ParamValue, sample, isEdit ? 0 : EventHeader.DontRecord), (uint)parameter.Id, 0, -1, -1, -1, -1, value);
        return isEdit ? Gesture(EventType.ParamGestureBegin, change) && Push(change) && Gesture(EventType.ParamGestureEnd, change) : Push(change);
    }

    private bool IsMidiNote(in EngineEvent sent)
    {
        ref bool startedAsMidi = ref plugin.StartedAsMidi[(sent.Channel * 128) + sent.Number];
        if (sent.Kind == EventKind.NoteOn)
        {
            EngineSettings settings = plugin.Instance.Settings;
            startedAsMidi = sent.NoteId == EngineEvent.NoNoteId || (!settings.IsOn(ParameterId.Bypass) && (TuningOutput)settings[ParameterId.Output] is TuningOutput.Mpe or TuningOutput.Multichannel);
        }

        return startedAsMidi || sent.NoteId == EngineEvent.NoNoteId;
    }

    private bool Gesture(EventType type, in ParamValueEvent change) => Push(new ParamGestureEvent(EventHeader.Of<ParamGestureEvent>(type, (int)change.Header.Time), change.ParamId));

    private bool Push<T>(T pushed) where T : unmanaged => events == null || events->TryPush(events, (EventHeader*)&pushed);
}
