using System.Buffers.Binary;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Parses a Standard MIDI File as leniently as players do.</summary>
internal static class MidiFileReader
{
    private const int MostEvents = 5_000_000;
    private const uint MostChunkBytes = 1 << 28;

    public static MidiFile Parse(ReadOnlyMemory<byte> file, string name, Action<string>? warn)
    {
        ReadOnlySpan<byte> bytes = file.Span;
        int at = FileKinds.MidiHeaderAt(bytes);
        if (at < 0 || bytes.Length < at + 14)
        {
            throw new InputException(name, at < 0 ? FileKinds.Refusal(FileKinds.IsScore(bytes) ? FileKind.Score : FileKind.Unknown, "a MIDI file") : "the MIDI header is cut off");
        }

        int format = BinaryPrimitives.ReadUInt16BigEndian(bytes[(at + 8)..]);
        int trackCount = BinaryPrimitives.ReadUInt16BigEndian(bytes[(at + 10)..]);
        int division = BinaryPrimitives.ReadUInt16BigEndian(bytes[(at + 12)..]);
        if (format > 2 || division == 0 || (division >= 0x8000 && (division & 0xFF) == 0))
        {
            throw new InputException(name, format > 2 ? $"unknown MIDI format {format}" : "the MIDI header gives a time division of zero");
        }

        List<IReadOnlyList<MidiFileEvent>> tracks = [];
        string? damage = null;
        int eventsLeft = MostEvents;
        while (bytes.Length - at >= 8 && tracks.Count < ushort.MaxValue)
        {
            bool isTrack = bytes[at..].StartsWith("MTrk"u8);
            uint claimed = BinaryPrimitives.ReadUInt32BigEndian(bytes[(at + 4)..]);
            if (claimed > MostChunkBytes && (isTrack || bytes[at..].StartsWith("MThd"u8)))
            {
                throw new InputException(name, $"a chunk claims {claimed} bytes in a file of {bytes.Length}");
            }

            int start = at + 8, length = (int)Math.Min(claimed, bytes.Length - start);
            if (isTrack)
            {
                MidiTrack events = [];
                TrackCursor cursor = new(file.Slice(start, length));
                damage = Earlier(damage, cursor.ReadInto(events, eventsLeft) ?? (length < claimed && events is not [.., { IsEndOfTrack: true }] ? "is cut off" : null), tracks.Count);
                eventsLeft -= events.Count;
                tracks.Add(eventsLeft > 0 ? events : throw new InputException(name, $"the file reaches the limit of {MostEvents:N0} events"));

                // Some writers overstate a track's length, and so hide the next one.
                length = bytes[(start + cursor.Position)..].StartsWith("MTrk"u8) ? cursor.Position : length;
            }
            else if (length < claimed)
            {
                // Not a chunk, but padding or rubbish between tracks.
                int next = bytes[(at + 1)..].IndexOf("MTrk"u8);
                length = next < 0 ? length : next - 7;
            }

            at = start + length;
        }

        if (tracks.Count == 0 && trackCount > 0)
        {
            throw new InputException(name, "the MIDI file ends before its first track");
        }

        damage ??= tracks.Count < trackCount ? $"only {tracks.Count} of {trackCount} tracks are there" : null;
        if (damage is not null)
        {
            warn?.Invoke($"{name}: {damage}; using what could be read");
        }

        return new MidiFile(format, division, tracks);
    }

    private static string? Earlier(string? damage, string? fault, int track) => damage ?? (fault is null ? null : $"track {track + 1} {fault}");

    private struct TrackCursor(ReadOnlyMemory<byte> track)
    {
        public int Position { get; private set; }

        private readonly int Next => Position < track.Length ? track.Span[Position] : -1;

        /// <summary>Returns what is wrong with the track, if anything.</summary>
        public string? ReadInto(MidiTrack events, int most)
        {
            long tick = 0;
            byte running = 0;
            while (Position < track.Length && events.Count < most && events is not [.., { IsEndOfTrack: true }])
            {
                int delta = ReadQuantity();
                if (delta < 0 || Next < 0 || (Next < 0x80 && running == 0))
                {
                    return Fault();
                }

                tick += delta;

                // Against the standard, files rely on running status across meta and SysEx events.
                MidiFileEvent read = new(tick, Next < 0x80 ? running : (byte)ReadByte());
                if (read.IsChannelMessage)
                {
                    running = read.Status;
                    int first = ReadByte(), second = read.HasData2 ? ReadByte() : 0;
                    if ((first | second) < 0)
                    {
                        return Fault();
                    }

                    events.Add(read with { Data1 = (byte)Math.Min(first, 127), Data2 = (byte)Math.Min(second, 127) });
                }
                else if (read.Status is MidiFileEvent.MetaStatus or MidiFileEvent.SysExStatus or MidiFileEvent.EscapeStatus)
                {
                    int type = read.IsMeta ? ReadByte() : 0, length = ReadQuantity();
                    if (length < 0 || length > track.Length - Position)
                    {
                        return Fault();
                    }

                    events.Add(read with { Data1 = (byte)type, Payload = track.Slice(Position, length) });
                    Position += length;
                }
                else
                {
                    // A recorder left a clock or another system message here; an escape is its lawful form.
                    int length = Math.Min(read.Status switch { 0xF2 => 2, 0xF1 or 0xF3 => 1, _ => 0 }, track.Length - Position);
                    events.Add(new MidiFileEvent(tick, MidiFileEvent.EscapeStatus, Payload: track.Slice(Position - 1, length + 1)));
                    Position += length;
                }
            }

            return null;
        }

        private readonly string Fault() => Next < 0 ? "is cut off" : $"is cut off or damaged at its byte {Position}";

        private int ReadByte() => Next < 0 ? -1 : track.Span[Position++];

        private int ReadQuantity()
        {
            for (int count = 0, value = 0; count < 4 && Next >= 0; count++)
            {
                int part = ReadByte();
                value = (value << 7) | (part & 0x7F);
                if (part < 0x80)
                {
                    return value;
                }
            }

            return -1;
        }
    }
}
