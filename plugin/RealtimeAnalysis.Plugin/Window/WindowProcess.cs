using System.Diagnostics;

namespace RealtimeAnalysis.Plugin.Window;

/// <summary>The window that this instance opened, as a process of its own. Any thread but the audio thread.</summary>
internal sealed class WindowProcess
{
    private readonly Lock gate = new();
    private Process? windowsProcess;
    private volatile int id;

    public bool IsOpen => id != 0;

    /// <summary>Does nothing if it is open already.</summary>
    public bool Open(string engineSocket)
    {
        lock (gate)
        {
            if (id == 0 && WindowProgram.Find() is { } program)
            {
                string[] arguments = ["monitor", "--engine", engineSocket];

                // Elsewhere, Process would install its own handler for SIGCHLD in the DAW.
                windowsProcess = OperatingSystem.IsWindows() ? Process.Start(new ProcessStartInfo(program, arguments) { CreateNoWindow = true }) : null;
                id = OperatingSystem.IsWindows() ? windowsProcess?.Id ?? 0 : Posix.Spawn(program, arguments);
            }

            return IsOpen;
        }
    }

    /// <summary>Notices that the user has closed it.</summary>
    public void Reap()
    {
        lock (gate)
        {
            if (id != 0 && (OperatingSystem.IsWindows() ? windowsProcess is not { HasExited: false } : Posix.HasEnded(id)))
            {
                Forget();
            }
        }
    }

    public void Close()
    {
        lock (gate)
        {
            Reap();
            if (OperatingSystem.IsWindows())
            {
                windowsProcess?.Kill();
            }
            else if (id != 0)
            {
                Posix.End(id);
            }

            Forget();
        }
    }

    private void Forget()
    {
        if (OperatingSystem.IsWindows())
        {
            windowsProcess?.Dispose();
        }

        (id, windowsProcess) = (0, null);
    }
}
