using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>
/// Apple's Core MIDI, by its interface of MIDI 1.0 packets. Objects are 32-bit numbers. Untried on a Mac.
/// </summary>
internal static unsafe partial class CoreMidi
{
    public const int Success = 0;

    /// <summary>
    /// A list is a count and its packets. A packet is a 64-bit time, a 16-bit length and that many bytes.
    /// </summary>
    public const int FirstPacketOffset = 4, PacketLengthOffset = 8, PacketDataOffset = 10;

    private const string Library = "/System/Library/Frameworks/CoreMIDI.framework/CoreMIDI";
    private const string Foundation = "/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation";

    public static nint DisplayName => Constant(Library, "kMIDIPropertyDisplayName");

    public static nint DefaultRunLoopMode => Constant(Foundation, "kCFRunLoopDefaultMode");

    [LibraryImport(Library)]
    public static partial int MIDIClientCreate(
        nint name, delegate* unmanaged<nint, nint, void> notify, nint context, out uint client);

    [LibraryImport(Library)]
    public static partial nuint MIDIGetNumberOfSources();

    [LibraryImport(Library)]
    public static partial nuint MIDIGetNumberOfDestinations();

    [LibraryImport(Library)]
    public static partial uint MIDIGetSource(nuint index);

    [LibraryImport(Library)]
    public static partial uint MIDIGetDestination(nuint index);

    [LibraryImport(Library)]
    public static partial int MIDIObjectGetStringProperty(uint endpoint, nint property, out nint text);

    [LibraryImport(Library)]
    public static partial int MIDIInputPortCreate(
        uint client, nint name, delegate* unmanaged<byte*, nint, nint, void> read, nint context, out uint port);

    [LibraryImport(Library)]
    public static partial int MIDIDestinationCreate(
        uint client, nint name, delegate* unmanaged<byte*, nint, nint, void> read, nint context, out uint destination);

    [LibraryImport(Library)]
    public static partial int MIDIOutputPortCreate(uint client, nint name, out uint port);

    [LibraryImport(Library)]
    public static partial int MIDISourceCreate(uint client, nint name, out uint source);

    [LibraryImport(Library)]
    public static partial int MIDIPortConnectSource(uint port, uint source, nint context);

    [LibraryImport(Library)]
    public static partial int MIDIPortDispose(uint port);

    [LibraryImport(Library)]
    public static partial int MIDIEndpointDispose(uint endpoint);

    [LibraryImport(Library)]
    public static partial byte* MIDIPacketListInit(byte* list);

    [LibraryImport(Library)]
    public static partial byte* MIDIPacketListAdd(
        byte* list, nuint listBytes, byte* packet, ulong time, nuint length, ReadOnlySpan<byte> data);

    [LibraryImport(Library)]
    public static partial int MIDISend(uint port, uint destination, byte* list);

    [LibraryImport(Library)]
    public static partial int MIDIReceived(uint source, byte* list);

    [LibraryImport(Foundation)]
    public static partial int CFRunLoopRunInMode(nint mode, double seconds, byte returnsAfterOne);

    [LibraryImport("/usr/lib/libSystem.B.dylib")]
    public static partial ulong mach_absolute_time();

    /// <summary>Calls a function with a text as Core Foundation's string.</summary>
    public static T WithString<T>(string text, Func<nint, T> use)
    {
        fixed (char* letters = text)
        {
            nint made = CFStringCreateWithCharacters(0, letters, text.Length);
            T result = use(made);
            CFRelease(made);
            return result;
        }
    }

    /// <summary>Reads and releases a string that the caller owns.</summary>
    public static string TakeString(nint owned)
    {
        const uint Utf8 = 0x08000100;
        const int Capacity = 1024;
        byte* bytes = stackalloc byte[Capacity];
        bool fits = CFStringGetCString(owned, bytes, Capacity, Utf8) != 0;
        CFRelease(owned);
        return fits ? Marshal.PtrToStringUTF8((nint)bytes)! : "";
    }

    private static nint Constant(string library, string name) =>
        *(nint*)NativeLibrary.GetExport(NativeLibrary.Load(library, typeof(CoreMidi).Assembly, null), name);

    [LibraryImport(Foundation)]
    private static partial nint CFStringCreateWithCharacters(nint allocator, char* letters, nint count);

    [LibraryImport(Foundation)]
    private static partial byte CFStringGetCString(nint text, byte* buffer, nint capacity, uint encoding);

    [LibraryImport(Foundation)]
    private static partial void CFRelease(nint owned);
}
