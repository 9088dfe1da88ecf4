using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>RtMidi's C API, release 5 and later. Ask <see cref="IsInstalled"/> before anything else.</summary>
internal static unsafe partial class RtMidi
{
    private const string Library = NativeLibraries.RtMidi;

    public enum Api
    {
        CoreMidi = 1,
        Alsa = 2,
        Jack = 3,
        WinMM = 4,
    }

    public static bool IsInstalled => NativeLibraries.RtMidiHandle != 0;

    // After 6.0 a pointer for the error callback went before the flag, with no new version or file name to tell by.
    private static int PointersBeforeOk { get; } =
        IsInstalled && NativeLibrary.TryGetExport(NativeLibraries.RtMidiHandle, "rtmidi_set_error_callback", out _)
            ? 3
            : 2;

    /// <summary>Whether no call on a handle has failed.</summary>
    public static bool IsOk(Handle* handle) => *(byte*)((nint*)handle + PointersBeforeOk) != 0;

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial Handle* rtmidi_in_create(Api api, string clientName, uint queueMessages);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial Handle* rtmidi_out_create(Api api, string clientName);

    [LibraryImport(Library)]
    public static partial void rtmidi_in_free(Handle* handle);

    [LibraryImport(Library)]
    public static partial void rtmidi_out_free(Handle* handle);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void rtmidi_open_port(Handle* handle, uint index, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void rtmidi_open_virtual_port(Handle* handle, string name);

    [LibraryImport(Library)]
    public static partial int rtmidi_get_port_count(Handle* handle);

    [LibraryImport(Library)]
    public static partial int rtmidi_get_port_name(Handle* handle, uint index, byte* name, int* capacity);

    [LibraryImport(Library)]
    public static partial void rtmidi_in_ignore_types(Handle* handle, byte systemExclusive, byte timing, byte activeSensing);

    [LibraryImport(Library)]
    public static partial double rtmidi_in_get_message(Handle* handle, byte* message, nuint* size);

    [LibraryImport(Library)]
    public static partial int rtmidi_out_send_message(Handle* handle, byte* message, int length);

    /// <summary>Its layout differs between releases.</summary>
    public struct Handle;
}
