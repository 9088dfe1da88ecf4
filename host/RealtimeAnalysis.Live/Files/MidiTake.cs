using System.Buffers.Binary;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Live.Files;

/// <summary>A Standard MIDI File that grows as it is played, without allocating, and is whole after each <see cref="Flush"/>.</summary>
internal sealed class MidiTake
{
    // At the default tempo of 120 beats a minute, a tick is about a quarter of a millisecond.
    private const int TicksPerBeat = 1920;
    private const int TicksPerSecond = 2 * TicksPerBeat;
    private const int TrackStart = 22;

    // Eighteen hours, which one delta can hold.
    private const int LongestRestTicks = 18 * 3600 * TicksPerSecond;

    private readonly Stream stream;
    private long lastTick;

    public MidiTake(Stream stream)
    {
        this.stream = stream;
        new MidiFile(0, TicksPerBeat, [[]]).Write(stream);
        stream.Position = TrackStart;
    }

    /// <summary>Clock and other system messages have no place in a file, and are left out.</summary>
    public void Write(ReadOnlyMemory<byte> message, double seconds)
    {
        var bytes = message.Span;
        if (bytes[0] <= MidiFileEvent.SysExStatus)
        {
            long tick = Math.Max(lastTick, (long)Math.Round(seconds * TicksPerSecond));
            var stored = bytes[0] == MidiFileEvent.SysExStatus ? new MidiFileEvent(tick, bytes[0], Payload: message[1..]) : new MidiFileEvent(tick, bytes[0], bytes[1], bytes[^1]);
            MidiFileWriter.WriteEvent(stream, (int)Math.Min(tick - lastTick, LongestRestTicks), stored);
            lastTick = tick;
        }
    }

    public void Flush()
    {
        long end = stream.Position;
        MidiFileWriter.WriteEvent(stream, 0, MidiFileEvent.Meta(lastTick, MidiFileEvent.EndOfTrackType));
        Span<byte> length = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(length, (int)(stream.Position - TrackStart));
        stream.Position = TrackStart - length.Length;
        stream.Write(length);
        stream.Position = end;
        stream.Flush();
    }
}
