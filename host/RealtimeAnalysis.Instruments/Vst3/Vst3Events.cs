using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>One block's notes and SysEx, as VST3 has them. What a plugin adds is dropped. Audio thread.</summary>
internal unsafe struct Vst3Events
{
    private static readonly EventList* Table = Native.Keep(
        new EventList { Unknown = HostFacet.Unknown, GetEventCount = &GetCount, GetEvent = &Get, AddEvent = &Drop });

    private HostFacet facet;
    private Event* events;
    private int count, capacity;

    public static Vst3Events* Create(NativeArena arena, int capacity)
    {
        Vst3Events* list = arena.Allocate<Vst3Events>(1);
        list->facet = new HostFacet { Table = Table, Id = Iid.IEventList };
        list->events = arena.Allocate<Event>(capacity);
        list->capacity = capacity;
        return list;
    }

    public void Clear() => count = 0;

    /// <summary>False for what VST3 sends as a parameter instead.</summary>
    public bool TryAdd(EventBuffer source, in EngineEvent added, int sample)
    {
        Event made = new() { SampleOffset = sample };
        float level = added.Value / 127;

        // Some plugins know a note by its id alone, and would end all that have none together.
        int id = added.NoteId == EngineEvent.NoNoteId ? (128 * added.Channel) + added.Number : added.NoteId;
        switch (added.Kind)
        {
            case EventKind.NoteOn:
                (made.Type, made.NoteOn) =
                    (EventType.NoteOn, new(added.Channel, added.Number, 0, level, 0, id));
                break;
            case EventKind.NoteOff or EventKind.KeyPressure:
                made.Type = added.Kind == EventKind.NoteOff ? EventType.NoteOff : EventType.PolyPressure;
                made.NoteOff = new(added.Channel, added.Number, level, id);
                break;
            case EventKind.NoteTuning:
                double tuning = 0.5 + (added.Cents / NoteExpressionValueEvent.TuningRangeCents);
                made.Type = EventType.NoteExpressionValue;
                made.Expression = new(NoteExpressionValueEvent.Tuning, id, Math.Clamp(tuning, 0, 1));
                break;
            case EventKind.Expression:
                (made.Type, made.Expression) =
                    (EventType.NoteExpressionValue, new(added.ExpressionId, id, level));
                break;
            case EventKind.SysEx:
                // The buffer's bytes are native, and stay where they are.
                fixed (byte* bytes = source.DataOf(added))
                {
                    (made.Type, made.Data) = (EventType.Data, new((uint)source.DataOf(added).Length, 0, (nint)bytes));
                }

                break;
            default:
                return false;
        }

        if (count < capacity)
        {
            events[count++] = made;
        }

        return true;
    }

    [UnmanagedCallersOnly]
    private static int GetCount(EventList** self) => ((Vst3Events*)self)->count;

    [UnmanagedCallersOnly]
    private static int Get(EventList** self, int index, Event* found)
    {
        if ((uint)index >= ((Vst3Events*)self)->count)
        {
            return Result.False;
        }

        *found = ((Vst3Events*)self)->events[index];
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int Drop(EventList** self, Event* added) => Result.Ok;
}
