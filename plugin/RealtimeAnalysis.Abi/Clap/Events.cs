namespace RealtimeAnalysis.Abi.Clap;

// The host fills the lists.

public enum EventType : ushort
{
    NoteOn = 0,
    NoteOff = 1,
    NoteChoke = 2,
    NoteEnd = 3,
    NoteExpression = 4,
    ParamValue = 5,
    ParamGestureBegin = 7,
    ParamGestureEnd = 8,
    Midi = 10,
    MidiSysEx = 11,
}

public record struct EventHeader(uint Size, uint Time, ushort SpaceId, EventType Type, uint Flags)
{
    public const uint DontRecord = 2;

    public static unsafe EventHeader Of<T>(EventType type, int sample, uint flags = 0) where T : unmanaged => new((uint)sizeof(T), (uint)sample, 0, type, flags);
}

public record struct NoteEvent(EventHeader Header, int NoteId, short PortIndex, short Channel, short Key, double Velocity);

public record struct NoteExpressionEvent(EventHeader Header, int ExpressionId, int NoteId, short PortIndex, short Channel, short Key, double Value)
{
    public const int Tuning = 2, Pressure = 6;
}

public record struct ParamValueEvent(EventHeader Header, uint ParamId, nint Cookie, int NoteId, short PortIndex, short Channel, short Key, double Value);

public record struct ParamGestureEvent(EventHeader Header, uint ParamId);

public record struct MidiSysExEvent(EventHeader Header, ushort PortIndex, nint Buffer, uint Size);

public unsafe struct MidiEvent
{
    public EventHeader Header;
    public ushort PortIndex;
    public fixed byte Data[3];
}

public unsafe struct InputEvents
{
    public nint Context;
    public delegate* unmanaged<InputEvents*, uint> Size;
    public delegate* unmanaged<InputEvents*, uint, EventHeader*> Get;
}

public unsafe struct OutputEvents
{
    public nint Context;
    public delegate* unmanaged<OutputEvents*, EventHeader*, bool> TryPush;
}
