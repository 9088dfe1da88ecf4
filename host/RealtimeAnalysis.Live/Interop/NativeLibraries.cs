using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>Finds the system's JACK and RtMidi libraries, whose file names differ by system and release.</summary>
internal static class NativeLibraries
{
    public const string Jack = "jack";
    public const string RtMidi = "rtmidi";

    public static readonly nint JackHandle = LoadFirst(
        "libjack.so.0", "libjack64.dll", "libjack.0.dylib", "/usr/local/lib/libjack.0.dylib", "/opt/homebrew/lib/libjack.0.dylib");

    // Releases before 5.0 (file version 6) return port names in another way.
    public static readonly nint RtMidiHandle = LoadFirst(
        "librtmidi.so.7", "librtmidi.so.6", "librtmidi.so.8", "rtmidi.dll", "librtmidi.dylib",
        "/usr/local/lib/librtmidi.dylib", "/opt/homebrew/lib/librtmidi.dylib");

    static NativeLibraries() => NativeLibrary.SetDllImportResolver(
        typeof(NativeLibraries).Assembly,
        (name, _, _) => name switch { Jack => JackHandle, RtMidi => RtMidiHandle, _ => 0 });

    private static nint LoadFirst(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                return handle;
            }
        }

        return 0;
    }
}
