using System.Buffers.Binary;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Writes a Standard MIDI File, with no running status, which every reader takes.</summary>
internal static class MidiFileWriter
{
    private const int LargestQuantity = 0x0FFFFFFF;
    private const byte TextType = 1;

    public static void Write(MidiFile file, Stream stream)
    {
        int count = file.Tracks.Count, format = file.Format == 0 && count > 1 ? 1 : file.Format;
        BeginChunk(stream, "MThd"u8, 6);
        stream.Write([0, (byte)format, (byte)(count >> 8), (byte)count]);
        stream.Write([(byte)(file.Division >> 8), (byte)file.Division]);
        foreach (IReadOnlyList<MidiFileEvent> events in file.Tracks)
        {
            // A track is measured first, since it may be too large to hold twice, and a pipe cannot be gone back in.
            BeginChunk(stream, "MTrk"u8, WithDeltas(events).Sum(each => BytesOf(each.Delta, each.Event)));
            foreach ((int delta, MidiFileEvent each) in WithDeltas(events))
            {
                WriteEvent(stream, delta, each);
            }
        }
    }

    public static void WriteEvent(Stream track, int delta, MidiFileEvent each)
    {
        WriteQuantity(track, delta);
        if (each.IsChannelMessage)
        {
            track.Write(each.HasData2 ? [each.Status, each.Data1, each.Data2] : [each.Status, each.Data1]);
            return;
        }

        track.Write(each.IsMeta ? [each.Status, each.Data1] : [each.Status]);
        WriteQuantity(track, each.Payload.Length);
        track.Write(each.Payload.Span);
    }

    private static IEnumerable<(int Delta, MidiFileEvent Event)> WithDeltas(IReadOnlyList<MidiFileEvent> events)
    {
        long tick = 0, end = 0;
        for (int index = 0; index <= events.Count; index++)
        {
            bool isLast = index == events.Count;
            MidiFileEvent each = isLast ? MidiFileEvent.Meta(end, MidiFileEvent.EndOfTrackType) : events[index];
            end = Math.Max(end, each.Tick);
            if (each.IsEndOfTrack && !isLast)
            {
                continue;
            }

            ArgumentOutOfRangeException.ThrowIfLessThan(each.Tick, tick);

            // Empty text events bridge a rest that one delta cannot hold.
            for (; each.Tick - tick > LargestQuantity; tick += LargestQuantity)
            {
                yield return (LargestQuantity, MidiFileEvent.Meta(0, TextType));
            }

            yield return ((int)(each.Tick - tick), each);
            tick = each.Tick;
        }
    }

    private static int BytesOf(int delta, MidiFileEvent each) => BytesOf(delta) + (each.IsChannelMessage
        ? (each.HasData2 ? 3 : 2)
        : (each.IsMeta ? 2 : 1) + BytesOf(each.Payload.Length) + each.Payload.Length);

    private static int BytesOf(int quantity) => (int.Log2(quantity) / 7) + 1;

    private static void WriteQuantity(Stream track, int value)
    {
        for (int shift = 21; shift > 0; shift -= 7)
        {
            if (value >> shift != 0)
            {
                track.WriteByte((byte)((value >> shift) | 0x80));
            }
        }

        track.WriteByte((byte)(value & 0x7F));
    }

    private static void BeginChunk(Stream stream, ReadOnlySpan<byte> id, int bytes)
    {
        Span<byte> length = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(length, bytes);
        stream.Write(id);
        stream.Write(length);
    }
}
