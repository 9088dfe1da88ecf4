using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Engine.Events;

/// <summary>
/// What an event is. The first seven are MIDI's channel messages, in the order of their status bytes.
/// </summary>
[Experimental("RTA001")]
public enum EventKind : byte
{
    /// <summary>Number is the key, and Value the release velocity.</summary>
    NoteOff,

    /// <summary>Number is the key, Value the velocity, and Cents any tuning that the note came with.</summary>
    NoteOn,

    /// <summary>Number is the key, and Value the pressure.</summary>
    KeyPressure,

    /// <summary>Number is the controller.</summary>
    Control,

    /// <summary>Number is the program.</summary>
    Program,

    /// <summary>Value is the whole channel's pressure.</summary>
    Pressure,

    /// <summary>Value is the bend.</summary>
    Bend,

    /// <summary>Clock, transport and the like. Number is the status byte, and Value holds the data bytes as 14 bits.</summary>
    System,

    /// <summary>Its bytes are in the buffer: see <see cref="EventBuffer.DataOf"/>.</summary>
    SysEx,

    /// <summary>A VST3 or CLAP note's tuning, in Cents.</summary>
    NoteTuning,

    /// <summary>Any other note expression, which passes in the host's own numbering and units.</summary>
    Expression,

    /// <summary>Silences notes whose keys are up, whatever pedal holds them.</summary>
    NoteChoke,

    /// <summary>Tells a host that asked that a note, named as the host named it, no longer sounds.</summary>
    NoteEnd,

    /// <summary>Number is a <see cref="ParameterId"/>.</summary>
    Parameter,

    /// <summary>Number is a finger on the strip, Cents its pitch above MIDI key 0, and Value its level from 0 (lifted) to 1.</summary>
    Touch,
}

/// <summary>Anything that happens on one sample of a block.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[Experimental("RTA001")]
public record struct EngineEvent
{
    /// <summary>As a channel or key, matches every note.</summary>
    public const byte Any = 255;

    /// <summary>The id of a note that is known by channel and key alone.</summary>
    public const int NoNoteId = -1;

    /// <summary>How many fingers can be on the strip. A higher number wraps around.</summary>
    public const int Fingers = 16;

    /// <summary>The <see cref="ExpressionId"/> of brightness, in both VST3 and CLAP.</summary>
    public const byte Brightness = 5;

    /// <summary>As a note-on's <see cref="ExpressionId"/>, asks for a <see cref="EventKind.NoteEnd"/>.</summary>
    public const byte WantsEnd = 1;

    /// <summary>As the <see cref="ExpressionId"/> of a note-on for a hosted instrument, marks a drum.</summary>
    public const byte IsDrum = 2;

    /// <summary>From the start of the block.</summary>
    public int Sample;

    /// <summary>Decides what the other fields mean.</summary>
    public EventKind Kind;

    /// <summary>From 0 to 15, or <see cref="Any"/>.</summary>
    public byte Channel;

    /// <summary>The key, controller or program.</summary>
    public byte Number;

    /// <summary>The host's number for an <see cref="EventKind.Expression"/>.</summary>
    public byte ExpressionId;

    /// <summary>In MIDI's units but not rounded to them: 0 to 127, or -8192 to 8191 for a bend.</summary>
    public float Value;

    /// <summary>A tuning or a pitch, for the kinds that have one.</summary>
    public float Cents;

    /// <summary>The host's id of the note, or <see cref="NoNoteId"/>.</summary>
    public int NoteId;

    /// <summary>The caller's own mark, which the events that this one causes inherit.</summary>
    public int Tag;

    /// <summary>Where a SysEx message's bytes lie in its buffer.</summary>
    internal int DataStart, DataLength;

    /// <summary>Makes an event with no note id.</summary>
    public EngineEvent(EventKind kind, int channel, int number, float value, int sample = 0) =>
        (Sample, Kind, Channel, Number, Value, NoteId) = (sample, kind, (byte)channel, (byte)number, value, NoNoteId);

    /// <summary>Whether MIDI would send it on a channel.</summary>
    public readonly bool IsChannelMessage => Kind <= EventKind.Bend;

    /// <summary>Whether a note could hang without it: a note-off, a pedal coming up, or the end of all notes.</summary>
    public readonly bool IsRelease => Kind == EventKind.NoteOff
        || (Kind == EventKind.Control && (Controller.EndsNotes(Number) || (Controller.IsPedal(Number) && Value < 64)));

    /// <summary>The value as MIDI sends it. A note-on's is never 0.</summary>
    public readonly int SevenBits => Math.Clamp((int)(Value + 0.5f), Kind == EventKind.NoteOn ? 1 : 0, 127);

    /// <summary>A bend from 0 to 16,383.</summary>
    public readonly int FourteenBits => Math.Clamp((int)(Value + 8192.5f), 0, 16383);

    /// <summary>Whether it is pressure or timbre, which MPE gives each note apart.</summary>
    internal readonly bool IsExpression =>
        Kind == EventKind.Pressure || (Kind == EventKind.Control && Number == Controller.Timbre);

    /// <summary>False for values that no protocol allows, which the engine then never sees.</summary>
    public readonly bool IsValid => float.IsFinite(Value) && float.IsFinite(Cents) && Kind switch
    {
        EventKind.NoteOff or EventKind.KeyPressure or (>= EventKind.NoteTuning and <= EventKind.NoteChoke) =>
            Channel is < 16 or Any && Number is < 128 or Any,
        _ => !IsChannelMessage || (Channel < 16 && Number < 128),
    };

    /// <summary>A change of a parameter, in the parameter's unit.</summary>
    public static EngineEvent Parameter(ParameterId id, float value, int sample = 0) => new(EventKind.Parameter, 0, (int)id, value, sample);

    /// <summary>A finger that lands on the strip, moves or lifts.</summary>
    public static EngineEvent Touch(int finger, float cents, float level) => new(EventKind.Touch, 0, finger, level) { Cents = cents };

    /// <summary>Reads one whole message other than SysEx.</summary>
    public static bool TryFromMidi(ReadOnlySpan<byte> message, int sample, out EngineEvent result)
    {
        result = default;
        if (message.IsEmpty || message[0] is < 0x80 or 0xF0 or 0xF7 || message.Length < MidiLength(message[0]))
        {
            return false;
        }

        int status = message[0], length = MidiLength(status), channel = status & 15;
        int first = length > 1 ? message[1] & 127 : 0, second = length > 2 ? message[2] & 127 : 0;
        result = (EventKind)((status >> 4) - 8) switch
        {
            EventKind.NoteOn when second == 0 => new(EventKind.NoteOff, channel, first, 64, sample),
            EventKind.Pressure => new(EventKind.Pressure, channel, 0, first, sample),
            EventKind.Bend => new(EventKind.Bend, channel, 0, ((second << 7) | first) - 8192, sample),
            EventKind.System => new(EventKind.System, 0, status, (second << 7) | first, sample),
            EventKind kind => new(kind, channel, first, second, sample),
        };
        return true;
    }

    /// <summary>Writes up to three bytes and returns how many, or 0 for SysEx and what MIDI cannot say.</summary>
    public readonly int ToMidi(Span<byte> message)
    {
        if (Kind != EventKind.System && (!IsChannelMessage || Channel == Any || Number == Any))
        {
            return 0;
        }

        (int first, int second) = Kind switch
        {
            EventKind.Pressure => (SevenBits, 0),
            EventKind.Bend => (FourteenBits & 127, FourteenBits >> 7),
            EventKind.System => ((int)Value & 127, (int)Value >> 7),
            _ => (Number, SevenBits),
        };
        message[0] = Kind == EventKind.System ? Number : (byte)((((int)Kind + 8) << 4) | Channel);
        (message[1], message[2]) = ((byte)first, (byte)second);
        return MidiLength(message[0]);
    }

    private static int MidiLength(int status) => status switch
    {
        (>= 0xC0 and < 0xE0) or 0xF1 or 0xF3 => 2,
        < 0xF0 or 0xF2 => 3,
        _ => 1,
    };
}
