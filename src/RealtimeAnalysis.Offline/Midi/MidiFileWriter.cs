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
        WriteChunk(stream, "MThd"u8, [0, (byte)format, (byte)(count >> 8), (byte)count, (byte)(file.Division >> 8), (byte)file.Division]);
        foreach (IReadOnlyList<MidiFileEvent> events in file.Tracks)
        {
            using MemoryStream track = new();
            long tick = 0, end = events.Count == 0 ? 0 : events.Max(each => each.Tick);
            foreach (MidiFileEvent each in events.Where(each => !each.IsEndOfTrack).Append(MidiFileEvent.Meta(end, MidiFileEvent.EndOfTrackType)))
            {
                ArgumentOutOfRangeException.ThrowIfLessThan(each.Tick, tick);

                // Empty text events bridge a rest that one delta cannot hold.
                for (; each.Tick - tick > LargestQuantity; tick += LargestQuantity)
                {
                    WriteEvent(track, LargestQuantity, MidiFileEvent.Meta(0, TextType));
                }

                WriteEvent(track, (int)(each.Tick - tick), each);
                tick = each.Tick;
            }

            WriteChunk(stream, "MTrk"u8, track.GetBuffer().AsSpan(0, (int)track.Length));
        }
    }

    public static void WriteEvent(Stream track, int delta, MidiFileEvent each)
    {
        WriteQuantity(track, delta);
        track.WriteByte(each.Status);
        if (each.IsChannelMessage)
        {
            track.Write(each.HasData2 ? [each.Data1, each.Data2] : [each.Data1]);
            return;
        }

        track.Write(each.IsMeta ? [each.Data1] : []);
        WriteQuantity(track, each.Payload.Length);
        track.Write(each.Payload.Span);
    }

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

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> id, ReadOnlySpan<byte> body)
    {
        Span<byte> length = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(length, body.Length);
        stream.Write(id);
        stream.Write(length);
        stream.Write(body);
    }
}
