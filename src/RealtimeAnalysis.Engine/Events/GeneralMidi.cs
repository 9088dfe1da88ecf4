using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Engine.Events;

/// <summary>What General MIDI, GS and XG synthesizers have in common.</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
[Experimental("RTA001")]
public static class GeneralMidi
{
    /// <summary>Channel 10, counted from 0.</summary>
    public const int DrumChannel = 9;

    /// <summary>GS numbers its parts from the drums: 10, then 1 to 9, then 11 to 16.</summary>
    public static int ChannelOfGsPart(int part) => part == 0 ? DrumChannel : part <= 9 ? part - 1 : part;

    /// <summary>Whether a message resets such a synthesizer.</summary>
    public static bool IsReset(ReadOnlySpan<byte> sysEx) => sysEx
        is [0xF0, 0x7E, _, 0x09, 1 or 2 or 3, ..]
        or [0xF0, 0x41, _, 0x42, 0x12, 0x40 or 0, 0, 0x7F, ..]
        or [0xF0, 0x43, _, 0x4C, 0, 0, 0x7E or 0x7F, ..];

    /// <summary>Whether the engine acts on a message: a reset, a tuning, or a setting of a part.</summary>
    public static bool MayConcernNotes(ReadOnlySpan<byte> sysEx) => sysEx
        is [0xF0, 0x7E or 0x7F, _, 8 or 9 or 10, .., 0xF7]
        or [0xF0, 0x7F, _, 4, 3 or 4, .., 0xF7]
        or [0xF0, 0x41, _, 0x42, 0x12, .., 0xF7]
        or [0xF0, 0x43, _, 0x4C, .., 0xF7];
}
