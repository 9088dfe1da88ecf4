using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>The parts of Windows' MIDI interface that NAudio offers only with an allocation at each use.</summary>
internal static unsafe partial class WinMM
{
    public const uint Success = 0;
    public const uint CallsFunction = 0x30000;

    /// <summary>Of MIDIINCAPSW and MIDIOUTCAPSW.</summary>
    public const int InputCapabilityBytes = 76, OutputCapabilityBytes = 84;

    private const string Library = "winmm.dll";

    public enum InputEvent
    {
        Closed = 0x3C2,
        Message = 0x3C3,
        SysEx = 0x3C4,
        BrokenSysEx = 0x3C6,
    }

    [LibraryImport(Library)]
    public static partial uint midiInGetDevCapsW(nint device, byte* capabilities, int size);

    [LibraryImport(Library)]
    public static partial uint midiOutGetDevCapsW(nint device, byte* capabilities, int size);

    [LibraryImport(Library)]
    public static partial uint midiInOpen(
        out nint handle,
        int device,
        delegate* unmanaged<nint, InputEvent, nint, nint, nint, void> callback,
        nint instance,
        uint flags);

    [LibraryImport(Library)]
    public static partial uint midiInGetID(nint handle, out int device);

    [LibraryImport(Library)]
    public static partial uint midiInPrepareHeader(nint handle, Header* header, int size);

    [LibraryImport(Library)]
    public static partial uint midiInUnprepareHeader(nint handle, Header* header, int size);

    [LibraryImport(Library)]
    public static partial uint midiInAddBuffer(nint handle, Header* header, int size);

    [LibraryImport(Library)]
    public static partial uint midiInStart(nint handle);

    [LibraryImport(Library)]
    public static partial uint midiInReset(nint handle);

    [LibraryImport(Library)]
    public static partial uint midiInClose(nint handle);

    [LibraryImport(Library)]
    public static partial uint midiOutOpen(out nint handle, int device, nint callback, nint instance, uint flags);

    [LibraryImport(Library)]
    public static partial uint midiOutPrepareHeader(nint handle, Header* header, int size);

    [LibraryImport(Library)]
    public static partial uint midiOutLongMsg(nint handle, Header* header, int size);

    [LibraryImport(Library)]
    public static partial uint midiOutUnprepareHeader(nint handle, Header* header, int size);

    [LibraryImport(Library)]
    public static partial uint midiOutReset(nint handle);

    [LibraryImport(Library)]
    public static partial uint midiOutClose(nint handle);

    /// <summary>MIDIHDR, whose remaining fields are the driver's.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 112)]
    public struct Header
    {
        public byte* Data;
        public int Capacity;
        public int Length;
        public nint User;
    }
}
