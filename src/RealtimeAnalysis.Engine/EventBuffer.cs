using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine;

/// <summary>
/// The MIDI of one block, in order of time. Only the constructor allocates. It holds about 7,000 messages and 64 kB of SysEx;
/// past that it refuses all but releases, for which it keeps room.
/// </summary>
/// <remarks>It belongs to one thread at a time, as a rule the audio thread.</remarks>
/// <example>
/// <code>
/// input.AddMidi(sample: 0, [0x90, 60, 100]);
/// engine.Process(block, input, output);
/// for (int index = 0; index &lt; output.Count; index++)
/// {
///     synthesizer.Send(output.GetMidi(index, out int sample), sample);
/// }
///
/// input.Clear();
/// output.Clear();
/// </code>
/// </example>
public sealed unsafe class EventBuffer : IDisposable
{
    private const int Capacity = 8192;
    private const int DataCapacity = 65536;
    private const int RoomForNoteOffs = 512;
    private const int RoomForReleases = 1024;

    private readonly NativeArena arena = new();
    private readonly byte[] shortMessage = new byte[3];
    private EngineEvent* events, scratch;
    private byte* data;
    private int dataLength;
    private bool isOutOfOrder;

    /// <summary>Makes an empty buffer. Not on the audio thread.</summary>
    public EventBuffer()
    {
        events = arena.Allocate<EngineEvent>(Capacity);
        scratch = arena.Allocate<EngineEvent>(Capacity);
        data = arena.Allocate<byte>(DataCapacity);
    }

    /// <summary>How many events it holds. Audio thread.</summary>
    public int Count { get; private set; }

    /// <summary>Whether a release found no room, so that only ending every note is safe. Audio thread.</summary>
    [Experimental("RTA001")]
    public bool HasLostRelease { get; private set; }

    /// <summary>In order of time, and on one sample in the order in which they were added. Audio thread.</summary>
    [Experimental("RTA001")]
    public Span<EngineEvent> Events
    {
        get
        {
            if (isOutOfOrder)
            {
                isOutOfOrder = false;
                EventOrder.Sort(new Span<EngineEvent>(events, Count), new Span<EngineEvent>(scratch, Count));
            }

            return new Span<EngineEvent>(events, Count);
        }
    }

    /// <summary>
    /// Adds one whole message, SysEx with its F0 and F7. False if it is malformed or finds no room. Audio thread.
    /// </summary>
    public bool AddMidi(int sample, ReadOnlySpan<byte> message) => message is [0xF0, ..]
        ? AddSysEx(sample, message)
        : EngineEvent.TryFromMidi(message, sample, out EngineEvent parsed) && Add(parsed);

    /// <summary>
    /// Changes a parameter on one sample of the block. False if there is no room, or no such parameter. Audio thread.
    /// </summary>
    public bool AddParameter(int sample, ParameterId id, float value) => Settings.Parameters.Find((int)id) is not null && Add(EngineEvent.Parameter(id, value, sample));

    /// <summary>
    /// An event's bytes, good until the next call. Empty for what MIDI cannot say, such as note expression. Audio
    /// thread.
    /// </summary>
    public ReadOnlySpan<byte> GetMidi(int index, out int sample)
    {
        ref EngineEvent found = ref Events[index];
        sample = found.Sample;
        return found.Kind == EventKind.SysEx ? DataOf(found) : shortMessage.AsSpan(0, found.ToMidi(shortMessage));
    }

    /// <summary>Empties the buffer for the next block. Audio thread.</summary>
    public void Clear() => (Count, dataLength, HasLostRelease, isOutOfOrder) = (0, 0, false, false);

    /// <summary>Frees the memory, after which the buffer refuses everything. Not on the audio thread.</summary>
    public void Dispose()
    {
        Clear();
        events = scratch = null;
        data = null;
        arena.Dispose();
    }

    /// <summary>The bytes of one of this buffer's SysEx events. Audio thread.</summary>
    [Experimental("RTA001")]
    public ReadOnlySpan<byte> DataOf(in EngineEvent sysEx) => new(data + sysEx.DataStart, sysEx.DataLength);

    /// <summary>Adds any event but SysEx. False if it is not valid or finds no room. Audio thread.</summary>
    [Experimental("RTA001")]
    public bool Add(in EngineEvent added)
    {
        bool isRelease = added.IsRelease;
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
        int sample = Math.Max(0, added.Sample);
        isOutOfOrder |= Count > 0 && events[Count - 1].Sample > sample;
        events[Count++] = added with { Sample = sample };
        return true;
    }

    /// <summary>
    /// Adds a SysEx message with a <see cref="EngineEvent.Tag"/>. False if it finds no room. Audio thread.
    /// </summary>
    [Experimental("RTA001")]
    public bool AddSysEx(int sample, ReadOnlySpan<byte> message, int tag = 0)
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

    /// <summary>Adds an event of another buffer, with its bytes if it has any. Audio thread.</summary>
    [Experimental("RTA001")]
    public bool AddFrom(EventBuffer source, in EngineEvent added) =>
        added.Kind == EventKind.SysEx ? AddSysEx(added.Sample, source.DataOf(added), added.Tag) : Add(added);

    /// <summary>
    /// Drops the events that a host took. The rest move to the start of the next block, so that none is lost. Audio
    /// thread.
    /// </summary>
    [Experimental("RTA001")]
    public void KeepFrom(int index)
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
