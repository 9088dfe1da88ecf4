using System.Collections;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>A list of events at 16 bytes each, which grows without copying, since a file may hold millions.</summary>
internal sealed class MidiTrack : IReadOnlyList<MidiFileEvent>
{
    private const int PageBits = 14, PageSize = 1 << PageBits;

    private readonly List<List<Entry>> pages = [];
    private readonly List<ReadOnlyMemory<byte>> payloads = [default];

    public int Count { get; private set; }

    public MidiFileEvent this[int index]
    {
        get
        {
            Entry entry = pages[index >> PageBits][index & (PageSize - 1)];
            return new MidiFileEvent(entry.Tick, entry.Status, entry.Data1, entry.Data2, payloads[entry.Payload]);
        }
    }

    public void Add(MidiFileEvent added)
    {
        if (Count++ % PageSize == 0)
        {
            pages.Add(new List<Entry>(pages.Count == 0 ? 0 : PageSize));
        }

        int payload = added.Payload.IsEmpty ? 0 : payloads.Count;
        if (payload != 0)
        {
            payloads.Add(added.Payload);
        }

        pages[^1].Add(new Entry(added.Tick, payload, added.Status, added.Data1, added.Data2));
    }

    public IEnumerator<MidiFileEvent> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private readonly record struct Entry(long Tick, int Payload, byte Status, byte Data1, byte Data2);
}
