using System.Diagnostics;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>
/// Waits for the system's sound devices. Each try to open them allocates, so devices that are absent are tried only
/// when the list of devices changes, and those that refuse, as a busy one does, after waits that double up to a minute.
/// </summary>
internal sealed class DeviceWatch
{
    private const double FirstWaitSeconds = 1, LongestWaitSeconds = 60;

    private int? triedHash;
    private long triedTimestamp;
    private double waitSeconds;
    private bool wereListed;

    /// <summary>Call about once a second while no device is open.</summary>
    public DeviceDriver? TryOpen(LiveOptions options)
    {
        int hash = SystemAudio.HashDevices();
        if (hash == triedHash && !(wereListed && Stopwatch.GetElapsedTime(triedTimestamp).TotalSeconds >= waitSeconds))
        {
            return null;
        }

        waitSeconds = hash == triedHash ? Math.Min(2 * waitSeconds, LongestWaitSeconds) : FirstWaitSeconds;
        (triedHash, triedTimestamp) = (hash, Stopwatch.GetTimestamp());
        return DeviceDriver.TryOpen(options, out wereListed);
    }

    /// <summary>After a device has run or another is chosen, so that it is looked for afresh.</summary>
    public void StartOver() => triedHash = null;
}
