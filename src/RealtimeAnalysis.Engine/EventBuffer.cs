using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine;

/// <summary>
/// The MIDI of one block, in order of time. Only the constructor allocates. It holds about 7,000 messages and 64 kB of SysEx;
/// past that it refuses all but releases, for which it keeps room.
/// </summary>
public sealed unsafe class EventBuffer : IDisposable
{
    private const int Capacity = 8192;
    private const int DataCapacity = 65536;
    private const int RoomForNoteOffs = 512;
    private const int RoomForReleases = 1024;

    private readonly NativeArena arena = new();
    private readonly byte[] shortMessage = new byte[3];
    private EngineEvent* events;
    private byte* data;
    private int dataLength;

    /// <summary>Makes an empty buffer.</summary>
    public EventBuffer()
    {
        events = arena.Allocate<EngineEvent>(Capacity);
        data = arena.Allocate<byte>(DataCapacity);
    }

    /// <summary>How many events it holds.</summary>
    public int Count { get; private set; }

    /// <summary>Whether a release found no room, so that only ending every note is safe.</summary>
    internal bool HasLostRelease { get; private set; }

    internal Span<EngineEvent> Events => new(events, Count);

    /// <summary>Adds one whole message, SysEx with its F0 and F7. False if it is malformed or finds no room.</summary>
    public bool AddMidi(int sample, ReadOnlySpan<byte> message) => message is [0xF0, ..]
        ? AddSysEx(sample, message)
        : EngineEvent.TryFromMidi(message, sample, out EngineEvent parsed) && Add(parsed);

    /// <summary>Changes a parameter on one sample of the block. False if there is no room, or no such parameter.</summary>
    public bool AddParameter(int sample, ParameterId id, float value) => Settings.Parameters.Find((int)id) is not null && Add(EngineEvent.Parameter(id, value, sample));

    /// <summary>An event's bytes, good until the next call. Empty for what MIDI cannot say, such as note expression.</summary>
    public ReadOnlySpan<byte> GetMidi(int index, out int sample)
    {
        ref EngineEvent found = ref Events[index];
        sample = found.Sample;
        return found.Kind == EventKind.SysEx ? DataOf(found) : shortMessage.AsSpan(0, found.ToMidi(shortMessage));
    }

    /// <summary>Empties the buffer for the next block.</summary>
    public void Clear() => (Count, dataLength, HasLostRelease) = (0, 0, false);

    /// <summary>Frees the memory, after which the buffer refuses everything.</summary>
    public void Dispose()
    {
        Clear();
        events = null;
        data = null;
        arena.Dispose();
    }

    internal ReadOnlySpan<byte> DataOf(in EngineEvent sysEx) => new(data + sysEx.DataStart, sysEx.DataLength);

    internal bool Add(in EngineEvent added)
    {
        bool isRelease = added.Kind == EventKind.NoteOff
            || (added.Kind == EventKind.Control && (Controller.EndsNotes(added.Number) || (Controller.IsPedal(added.Number) && added.Value < 64)));
        if (!added.IsValid || events == null)
        {
            return false;
        }

        if (Capacity - Count <= (added.Kind == EventKind.NoteOff ? 0 : isRelease ? RoomForNoteOffs : RoomForReleases))
        {
            HasLostRelease |= isRelease;
            return false;
        }

        // Hosts hand over notes and automation in separate lists, so an event may belong before the last.
        int sample = Math.Max(0, added.Sample), at = Count++;
        for (; at > 0 && events[at - 1].Sample > sample; at--)
        {
            events[at] = events[at - 1];
        }

        events[at] = added with { Sample = sample };
        return true;
    }

    internal bool AddSysEx(int sample, ReadOnlySpan<byte> message, int tag = 0)
    {
        var added = new EngineEvent(EventKind.SysEx, 0, 0, 0, sample) { DataStart = dataLength, DataLength = message.Length, Tag = tag };
        if (message.Length > DataCapacity - dataLength || !Add(added))
        {
            return false;
        }

        message.CopyTo(new Span<byte>(data + dataLength, message.Length));
        dataLength += message.Length;
        return true;
    }

    /// <summary>Adds an event of another buffer, with its bytes if it has any.</summary>
    internal bool AddFrom(EventBuffer source, in EngineEvent added) =>
        added.Kind == EventKind.SysEx ? AddSysEx(added.Sample, source.DataOf(added), added.Tag) : Add(added);

    /// <summary>Drops the events that a host took. The rest move to the start of the next block, so that none is lost.</summary>
    internal void KeepFrom(int index)
    {
        Events[index..].CopyTo(Events);
        Count -= index;
        (dataLength, HasLostRelease) = (0, false);
        foreach (ref EngineEvent kept in Events)
        {
            kept.Sample = 0;
            if (kept.Kind == EventKind.SysEx)
            {
                DataOf(kept).CopyTo(new Span<byte>(data + dataLength, kept.DataLength));
                kept.DataStart = dataLength;
                dataLength += kept.DataLength;
            }
        }
    }
}
