using System.Diagnostics;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>
/// Held by the one process that may write the stored set-up, since a host that runs would write over another's
/// changes. The system lets go of it when the process ends, in whatever way.
/// </summary>
internal sealed class SetupLock : IDisposable
{
    // A host that was just told to stop takes about this long to go.
    private const double PatienceSeconds = 1.5;

    // EWOULDBLOCK on Linux and on macOS, and Windows' ERROR_SHARING_VIOLATION.
    private static readonly int HeldResult =
        OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsMacOS() ? 35 : 11;

    // Null where nothing can be written, which saving then reports.
    private readonly FileStream? file;

    private SetupLock(FileStream? file) => this.file = file;

    /// <summary>
    /// Set while the stored instrument loads. It outlasts the process, so the next start can tell of a crash.
    /// </summary>
    public bool IsLoading
    {
        get => file?.Length > 0;
        set
        {
            try
            {
                file?.SetLength(value ? 1 : 0);
            }
            catch (IOException)
            {
                // A full disk must not keep the instrument from playing.
            }
        }
    }

    /// <summary>Null if another process holds it.</summary>
    public static SetupLock? TryTake(string folder)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < PatienceSeconds;)
        {
            try
            {
                string path = Path.Combine(Directory.CreateDirectory(folder).FullName, "live.lock");
                return new SetupLock(new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
            }
            catch (IOException failure) when (failure.HResult == HeldResult)
            {
                Thread.Sleep(100);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                return new SetupLock(null);
            }
        }

        return null;
    }

    public void Dispose() => file?.Dispose();
}
