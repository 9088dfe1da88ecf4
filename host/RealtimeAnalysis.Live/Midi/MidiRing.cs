using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>Timed MIDI messages from one thread to another, without locks.</summary>
internal sealed class MidiRing : IMidiSink
{
    /// <summary>A longer message, which can only be a SysEx dump, is refused.</summary>
    /// <remarks>RtMidi drops one of 16 kB or more for JACK, and says nothing.</remarks>
    public const int LongestMessage = 16_000;

    // Over a second of the densest stream that USB carries.
    private readonly StreamRing<byte> bytes = new(1 << 18);

    public bool IsEmpty => bytes.Count == 0;

    public bool TryWrite(ReadOnlySpan<byte> message, double seconds = 0)
    {
        var header = new Header(seconds, message.Length);
        return message.Length is > 0 and <= LongestMessage && bytes.TryWrite(MemoryMarshal.AsBytes(new ReadOnlySpan<Header>(in header)), message);
    }

    public bool TrySend(int frame, ReadOnlySpan<byte> message) => TryWrite(message);

    /// <summary>The next message, in <paramref name="buffer"/> of <see cref="LongestMessage"/> bytes; empty if there is none.</summary>
    public ReadOnlySpan<byte> Read(Span<byte> buffer, out double seconds)
    {
        Header header = default;
        bytes.Read(MemoryMarshal.AsBytes(new Span<Header>(ref header)));
        seconds = header.Seconds;
        return buffer[..bytes.Read(buffer[..header.Length])];
    }

    private readonly record struct Header(double Seconds, int Length);
}
