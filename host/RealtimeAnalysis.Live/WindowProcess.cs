using System.ComponentModel;
using System.Diagnostics;

namespace RealtimeAnalysis.Live;

/// <summary>The window, run as <c>rta monitor</c> in a process of its own so that its collections and faults stay there.</summary>
internal sealed class WindowProcess : IDisposable
{
    private readonly Process process;
    private readonly Thread watcher;
    private volatile bool hasExited;

    // On Windows, asking a process whether it has ended allocates each time.
    private WindowProcess(Process process)
    {
        this.process = process;
        watcher = new Thread(Watch) { Name = "rta window", IsBackground = true };
        watcher.Start();
    }

    /// <summary>Avalonia draws through X11 on Linux, which Wayland desktops offer too.</summary>
    public static bool HasDisplay => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DISPLAY"));

    public bool HasExited => hasExited;

    /// <summary>Whether it ended because the user closed it.</summary>
    public bool WasClosed => hasExited && process.ExitCode == 0;

    public static WindowProcess? TryStart(string engineSocket, string? view = null)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath ?? "rta");
        if (Path.GetFileNameWithoutExtension(start.FileName) == "dotnet")
        {
            start.ArgumentList.Add(Environment.GetCommandLineArgs()[0]);
        }

        start.ArgumentList.Add("monitor");
        start.ArgumentList.Add("--engine");
        start.ArgumentList.Add(engineSocket);
        if (view is not null)
        {
            start.ArgumentList.Add($"--view={view}");
        }

        try
        {
            return Process.Start(start) is { } process ? new WindowProcess(process) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    public void Dispose()
    {
        process.Kill();
        if (watcher.Join(TimeSpan.FromSeconds(1)))
        {
            process.Dispose();
        }
    }

    private void Watch()
    {
        process.WaitForExit();
        hasExited = true;
    }
}
