using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>Writes events for the host. Notes are MIDI where bends tune them or they have no id, and CLAP notes otherwise. Audio thread.</summary>
internal readonly unsafe struct ClapOutput(ClapPlugin plugin, OutputEvents* events) : IEventSink
{
    // Bitwig 6.1 is reported to abort on a note expression, so none leaves unless the user asked for them.
    private bool SendsExpression =>
        (TuningOutput)plugin.Instance.Settings[ParameterId.Output] == TuningOutput.NoteExpression;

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
        if (sent.ToMidi(new Span<byte>(midi.Data, 3)) > 0 && (sent.Kind > EventKind.KeyPressure || IsMidiNote(sent)
            || (sent.Kind == EventKind.KeyPressure && !SendsExpression)))
        {
            return Push(midi);
        }

        // CLAP has no ids below zero, so the engine's own notes go by channel and key.
        (int id, short channel, short key) = (Math.Max(sent.NoteId, -1), NoteEvents.Widen(sent.Channel), NoteEvents.Widen(sent.Number));
        EventType? type = sent.Kind switch
        {
            EventKind.NoteOn => EventType.NoteOn,
            EventKind.NoteOff => EventType.NoteOff,
            EventKind.NoteChoke => EventType.NoteChoke,
            EventKind.NoteEnd => EventType.NoteEnd,
            _ => null,
        };
        if (type is not null)
        {
            var header = EventHeader.Of<NoteEvent>(type.Value, sent.Sample);
            return Push(new NoteEvent(header, id, 0, channel, key, sent.Value / 127.0));
        }

        if (!SendsExpression)
        {
            return true;
        }

        (int expression, double value) = sent.Kind switch
        {
            EventKind.NoteTuning => (NoteExpressionEvent.Tuning, Math.Clamp(sent.Cents / 100.0, -120, 120)),
            EventKind.KeyPressure => (NoteExpressionEvent.Pressure, sent.Value / 127.0),
            _ => ((int)sent.ExpressionId, sent.Value),
        };
        return Push(new NoteExpressionEvent(EventHeader.Of<NoteExpressionEvent>(EventType.NoteExpression, sent.Sample), expression, id, 0, channel, key, value));
    }

    public bool TryReport(Parameter parameter, float value, int sample) =>
        PushValue(parameter.Id, value, sample, EventHeader.DontRecord);

    public bool TryEdit(Parameter parameter, float value) => PushValue(parameter.Id, value, 0, 0);

    public bool TryGesture(ParameterId id, bool isBeginning)
    {
        EventType type = isBeginning ? EventType.ParamGestureBegin : EventType.ParamGestureEnd;
        return Push(new ParamGestureEvent(EventHeader.Of<ParamGestureEvent>(type, 0), (uint)id));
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

    private bool PushValue(ParameterId id, float value, int sample, uint flags)
    {
        var header = EventHeader.Of<ParamValueEvent>(EventType.ParamValue, sample, flags);
        return Push(new ParamValueEvent(header, (uint)id, 0, -1, -1, -1, -1, value));
    }

    private bool Push<T>(T pushed) where T : unmanaged => events == null || events->TryPush(events, (EventHeader*)&pushed);
}
