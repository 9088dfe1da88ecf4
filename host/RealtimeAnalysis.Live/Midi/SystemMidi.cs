using RealtimeAnalysis.Live.Interop;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>This system's own MIDI service. Only on Linux does it need something installed.</summary>
internal static class SystemMidi
{
    public static bool LacksRtMidi => !OperatingSystem.IsWindows() && !OperatingSystem.IsMacOS() && !RtMidi.IsInstalled;

    public static IMidiService? TryOpen(string clientName) =>
        OperatingSystem.IsWindows() ? new WinMMService()
        : OperatingSystem.IsMacOS() ? CoreMidiService.TryOpen(clientName)
        : RtMidiService.TryOpen(clientName);
}
