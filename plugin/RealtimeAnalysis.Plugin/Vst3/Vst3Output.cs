using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>Writes a block's events and parameter changes. Audio thread.</summary>
/// <param name="isFlush">A call without audio may come without an event list, though the next block will have one.</param>
internal readonly unsafe struct Vst3Output(Vst3Plugin plugin, EventList** events, ParameterChanges** changes, bool isFlush) : IEventSink
{
    public bool TrySend(in EngineEvent sent, ReadOnlySpan<byte> sysEx)
    {
        if (events == null)
        {
            return !isFlush;
        }

        (short channel, short key, float level) = (NoteEvents.Widen(sent.Channel), NoteEvents.Widen(sent.Number), sent.Value / 127);
        Event written = new() { SampleOffset = sent.Sample };
        switch (sent.Kind)
        {
            case EventKind.NoteOn:
                // A host that rounds to MIDI must not make a note-off of it.
                (written.Type, written.NoteOn) = (EventType.NoteOn, new(channel, key, sent.Cents, Math.Max(level, 1f / 127), 0, sent.NoteId));
                break;
            case EventKind.NoteOff or EventKind.KeyPressure:
                (written.Type, written.NoteOff) = (sent.Kind == EventKind.NoteOff ? EventType.NoteOff : EventType.PolyPressure, new(channel, key, level, sent.NoteId));
                break;
            case EventKind.NoteTuning:
                double share = Math.Clamp(0.5 + (sent.Cents / NoteExpressionValueEvent.TuningRangeCents), 0, 1);
                (written.Type, written.Expression) = (EventType.NoteExpressionValue, new(NoteExpressionValueEvent.Tuning, sent.NoteId, share));
                break;
            case EventKind.Expression:
                (written.Type, written.Expression) = (EventType.NoteExpressionValue, new(sent.ExpressionId, sent.NoteId, sent.Value));
                break;
            case EventKind.SysEx:
                (written.Type, written.Data) = (EventType.Data, new((uint)sysEx.Length, 0, (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(sysEx))));
                break;
            case EventKind.Control or EventKind.Program or EventKind.Pressure or EventKind.Bend:
                (written.Type, written.MidiCC) = (EventType.LegacyMidiCCOut, ToLegacy(sent));
                break;
            default:
                return true;
        }

        return (*events)->AddEvent(events, &written) == Result.Ok;
    }

    /// <summary>A block's changes have no gestures.</summary>
    public bool TryGesture(ParameterId id, bool isBeginning) => true;

    public bool TryEdit(Parameter parameter, float value) => TryReport(parameter, value, 0);

    /// <summary>Shows the buttons that the host pressed as off again, which is no edit.</summary>
    public void ReleaseButtons()
    {
        for (ulong pressed = plugin.Instance.TakePresses(); pressed != 0; pressed &= pressed - 1)
        {
            Parameter button = Parameters.Of((ParameterId)ulong.TrailingZeroCount(pressed));
            plugin.Instance.NotePress(button, TryReport(button, 0, 0) ? 0 : 1);
        }
    }

    public bool TryReport(Parameter parameter, float value, int sample)
    {
        uint id = (uint)parameter.Id;
        int index = 0;
        plugin.Shown.Outdate(parameter.Id);
        ParamValueQueue** queue = changes == null ? null : (*changes)->AddParameterData(changes, &id, &index);
        return queue != null && (*queue)->AddPoint(queue, sample, parameter.ToNormalized(value), &index) == Result.Ok;
    }

    private static LegacyMidiCCOutEvent ToLegacy(in EngineEvent sent) => sent.Kind switch
    {
        EventKind.Bend => new(ControllerNumber.PitchBend, sent.Channel, (byte)(sent.FourteenBits & 127), (byte)(sent.FourteenBits >> 7)),
        EventKind.Pressure => new(ControllerNumber.AfterTouch, sent.Channel, (byte)sent.SevenBits, 0),
        EventKind.Program => new(ControllerNumber.ProgramChange, sent.Channel, sent.Number, 0),
        _ => new(sent.Number, sent.Channel, (byte)sent.SevenBits, 0),
    };
}
