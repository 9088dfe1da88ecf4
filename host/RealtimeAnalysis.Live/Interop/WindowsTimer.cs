using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>
/// Windows wakes a sleeping thread only every 16 ms unless it is asked, and notes would leave that unevenly.
/// </summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class WindowsTimer
{
    /// <summary>For the rest of the process, also while it is out of sight and silent.</summary>
    public static void WakeEachMillisecond()
    {
        const int PowerThrottling = 4;
        const uint Version = 1, Speed = 1, TimerResolution = 4, Neither = 0;
        _ = timeBeginPeriod(1);
        if (NativeLibrary.TryGetExport(NativeLibrary.Load("kernel32.dll"), "SetProcessInformation", out nint set))
        {
            nint thisProcess = -1;
            uint* throttling = stackalloc uint[] { Version, Speed | TimerResolution, Neither };
            var setInformation = (delegate* unmanaged<nint, int, uint*, int, int>)set;
            _ = setInformation(thisProcess, PowerThrottling, throttling, 3 * sizeof(uint));
        }
    }

    [LibraryImport("winmm.dll")]
    private static partial uint timeBeginPeriod(uint milliseconds);
}
