using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>Reads the host's events, in either dialect. Audio thread.</summary>
internal static unsafe class ClapInput
{
    public static void Read(InputEvents* events, EventBuffer input)
    {
        for (uint index = 0, count = events == null ? 0 : events->Size(events); index < count; index++)
        {
            EventHeader* header = events->Get(events, index);
            if (header != null && header->SpaceId == 0)
            {
                Take(header, input);
            }
        }
    }

    private static bool TakeNote(in NoteEvent note, int sample, EventBuffer input)
    {
        EngineEvent off = NoteEvents.For(EventKind.NoteOff, note.Channel, note.Key, note.NoteId, note.Velocity, sample);
        return note.Header.Type switch
        {
            EventType.NoteOn => input.Add(off with { Kind = EventKind.NoteOn, ExpressionId = EngineEvent.WantsEnd }),
            EventType.NoteOff => input.Add(off),
            _ => input.Add(off with { Value = 64 }) && input.Add(off with { Kind = EventKind.NoteChoke }),
        };
    }

    private static bool Take(EventHeader* header, EventBuffer input)
    {
        int sample = (int)Math.Min(header->Time, int.MaxValue);
        switch (header->Type)
        {
            case EventType.NoteOn or EventType.NoteOff or EventType.NoteChoke:
                return TakeNote(*(NoteEvent*)header, sample, input);
            case EventType.NoteExpression:
                NoteExpressionEvent change = *(NoteExpressionEvent*)header;
                return change.ExpressionId switch
                {
                    NoteExpressionEvent.Tuning => input.Add(NoteEvents.Tuning(change.Channel, change.Key, change.NoteId, 100 * change.Value, sample)),
                    NoteExpressionEvent.Pressure => input.Add(NoteEvents.For(EventKind.KeyPressure, change.Channel, change.Key, change.NoteId, change.Value, sample)),
                    >= 0 and <= byte.MaxValue => input.Add(NoteEvents.Expression(change.Channel, change.Key, change.NoteId, (byte)change.ExpressionId, change.Value, sample)),
                    _ => false,
                };
            case EventType.ParamValue:
                ParamValueEvent value = *(ParamValueEvent*)header;
                return Parameters.Find(value.ParamId) is { } parameter && !double.IsNaN(value.Value) && input.AddParameter(sample, parameter.Id, parameter.Constrain(value.Value));
            case EventType.Midi:
                return ((MidiEvent*)header)->Data[0] != 0xF0 && input.AddMidi(sample, new ReadOnlySpan<byte>(((MidiEvent*)header)->Data, 3));
            case EventType.MidiSysEx:
                return *(MidiSysExEvent*)header is { Buffer: not 0, Size: <= int.MaxValue } sysEx && input.AddMidi(sample, new ReadOnlySpan<byte>((void*)sysEx.Buffer, (int)sysEx.Size));
            default:
                return false;
        }
    }
}
