using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Instruments.Clap;

/// <summary>One block's events, as CLAP has them. Audio thread.</summary>
internal sealed unsafe class ClapEvents
{
    // All that an EventBuffer holds, each in a slot for the largest kind.
    private const int Capacity = 8192 + HostedPlugin.MostEdits;

    private readonly EventList* list;

    public ClapEvents(NativeArena arena)
    {
        list = arena.Allocate<EventList>(1);
        list->Table = new InputEvents { Size = &Size, Get = &Get };
        list->Slots = arena.Allocate<ParamValueEvent>(Capacity);
    }

    public InputEvents* Table => &list->Table;

    /// <summary>Whether a note without an id goes as MIDI, which is where plugins keep their MPE.</summary>
    public bool PrefersMidi { get; set; }

    public void Fill(EventBuffer events, ReadOnlySpan<Edit> edits, int frames)
    {
        list->Count = 0;
        foreach (Edit edit in edits)
        {
            var header = EventHeader.Of<ParamValueEvent>(EventType.ParamValue, 0);
            Add(new ParamValueEvent(header, edit.Id, 0, -1, -1, -1, -1, edit.Value));
        }

        foreach (ref readonly EngineEvent each in events.Events)
        {
            int sample = Math.Min(each.Sample, frames - 1);
            bool isNative = each.NoteId != EngineEvent.NoNoteId || !PrefersMidi;
            switch (each.Kind)
            {
                case EventKind.NoteOn or EventKind.NoteOff when isNative:
                    var header = EventHeader.Of<NoteEvent>(
                        each.Kind == EventKind.NoteOn ? EventType.NoteOn : EventType.NoteOff, sample);
                    Add(new NoteEvent(header, each.NoteId, 0, each.Channel, each.Number, each.Value / 127.0));
                    break;
                case EventKind.NoteTuning:
                    Express(each, sample, NoteExpressionEvent.Tuning, each.Cents / 100.0);
                    break;
                case EventKind.KeyPressure when isNative:
                    Express(each, sample, NoteExpressionEvent.Pressure, each.Value / 127.0);
                    break;
                case EventKind.Expression:
                    Express(each, sample, each.ExpressionId, each.Value / 127.0);
                    break;
                case EventKind.SysEx:
                    AddSysEx(sample, events.DataOf(each));
                    break;
                default:
                    AddMidi(each, sample);
                    break;
            }
        }
    }

    [UnmanagedCallersOnly]
    private static uint Size(InputEvents* table) => ((EventList*)table)->Count;

    [UnmanagedCallersOnly]
    private static EventHeader* Get(InputEvents* table, uint index) =>
        index < ((EventList*)table)->Count ? (EventHeader*)(((EventList*)table)->Slots + index) : null;

    private void Express(in EngineEvent note, int sample, int id, double value) => Add(new NoteExpressionEvent(
        EventHeader.Of<NoteExpressionEvent>(
            EventType.NoteExpression, sample), id, note.NoteId, 0, note.Channel, note.Number, value));

    private void AddSysEx(int sample, ReadOnlySpan<byte> message)
    {
        // The buffer's bytes are native, and stay where they are.
        fixed (byte* bytes = message)
        {
            var header = EventHeader.Of<MidiSysExEvent>(EventType.MidiSysEx, sample);
            Add(new MidiSysExEvent(header, 0, (nint)bytes, (uint)message.Length));
        }
    }

    private void AddMidi(in EngineEvent message, int sample)
    {
        MidiEvent midi = new() { Header = EventHeader.Of<MidiEvent>(EventType.Midi, sample) };
        if (message.ToMidi(new Span<byte>(midi.Data, 3)) > 0)
        {
            Add(midi);
        }
    }

    private void Add<T>(T added) where T : unmanaged
    {
        if (list->Count < Capacity)
        {
            *(T*)(list->Slots + list->Count++) = added;
        }
    }

    private struct EventList
    {
        public InputEvents Table;
        public ParamValueEvent* Slots;
        public uint Count;
    }
}
