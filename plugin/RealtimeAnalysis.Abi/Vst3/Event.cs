using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Abi.Vst3;

public enum EventType : ushort
{
    NoteOn = 0,
    NoteOff = 1,
    Data = 2,
    PolyPressure = 3,
    NoteExpressionValue = 4,
    LegacyMidiCCOut = 65535,
}

[StructLayout(LayoutKind.Explicit, Size = 48)]
public struct Event
{
    [FieldOffset(4)] public int SampleOffset;
    [FieldOffset(18)] public EventType Type;
    [FieldOffset(24)] public NoteOnEvent NoteOn;

    /// <summary>A poly pressure event has the same fields, with its pressure in place of the velocity.</summary>
    [FieldOffset(24)] public NoteOffEvent NoteOff;

    [FieldOffset(24)] public DataEvent Data;
    [FieldOffset(24)] public NoteExpressionValueEvent Expression;
    [FieldOffset(24)] public LegacyMidiCCOutEvent MidiCC;
}

public record struct NoteOnEvent(short Channel, short Pitch, float Tuning, float Velocity, int Length, int NoteId);

public record struct NoteOffEvent(short Channel, short Pitch, float Velocity, int NoteId);

public record struct DataEvent(uint Size, uint Type, nint Bytes);

public record struct NoteExpressionValueEvent(uint TypeId, int NoteId, double Value)
{
    public const uint Tuning = 2;
    public const double TuningRangeCents = 24000;
}

public record struct LegacyMidiCCOutEvent(byte ControlNumber, byte Channel, byte Value, byte Value2);
