using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>One event of a MIDI file, as it was stored.</summary>
/// <param name="Tick">From the start of its track.</param>
/// <param name="Data1">The first data byte of a channel message, or the type of a meta event.</param>
/// <param name="Payload">What follows the length of a meta or SysEx event: for SysEx, no leading F0, but the closing F7.</param>
internal readonly record struct MidiFileEvent(long Tick, byte Status, byte Data1 = 0, byte Data2 = 0, ReadOnlyMemory<byte> Payload = default)
{
    public const byte SysExStatus = 0xF0;
    public const byte EscapeStatus = 0xF7;
    public const byte MetaStatus = 0xFF;
    public const byte EndOfTrackType = 0x2F;
    public const byte TempoType = 0x51;

    private const int LongestSetUp = 1024;

    public bool IsChannelMessage => Status < SysExStatus;

    public bool IsMeta => Status == MetaStatus;

    public bool IsEndOfTrack => IsMeta && Data1 == EndOfTrackType;

    /// <summary>The status without its channel.</summary>
    public int Command => Status & 0xF0;

    /// <summary>From 0 to 15.</summary>
    public int Channel => Status & 0x0F;

    public bool IsNoteOn => Command == 0x90 && Data2 > 0;

    public bool IsNoteOff => Command == 0x80 || (Command == 0x90 && Data2 == 0);

    /// <summary>Program changes and channel pressure have one data byte.</summary>
    public bool HasData2 => Command is not (0xC0 or 0xD0);

    /// <summary>The message from F0 to F7, if it is SysEx that may reset, tune or set up notes.</summary>
    public byte[]? SetUpMessage =>
        Status == SysExStatus && Payload.Length < LongestSetUp && (byte[])[Status, .. Payload.Span] is var whole
            && GeneralMidi.MayConcernNotes(whole) ? whole : null;

    public static MidiFileEvent Meta(long tick, byte type, ReadOnlyMemory<byte> payload = default) => new(tick, MetaStatus, type, 0, payload);

    /// <param name="message">A whole message, from F0 to F7.</param>
    public static MidiFileEvent SysEx(long tick, ReadOnlySpan<byte> message) => new(tick, SysExStatus, 0, 0, message[1..].ToArray());

    public static MidiFileEvent Tempo(long tick, int microsecondsPerBeat) =>
        Meta(tick, TempoType, new[] { (byte)(microsecondsPerBeat >> 16), (byte)(microsecondsPerBeat >> 8), (byte)microsecondsPerBeat });
}

/// <summary>An event with its time from the start of the file, its track, and the port that it goes to.</summary>
internal readonly record struct TimedMidiEvent(double Seconds, int Track, int Port, MidiFileEvent Event)
{
    /// <summary>A number for a channel message's port and channel together.</summary>
    public int Part => (16 * Port) + Event.Channel;
}
