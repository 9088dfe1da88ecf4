using System.ComponentModel;
using System.Diagnostics;

namespace RealtimeAnalysis.Live;

/// <summary>The window, run as <c>rta monitor</c> in a process of its own so that its collections and faults stay there.</summary>
internal sealed class WindowProcess(Process process) : IDisposable
{
    /// <summary>Avalonia draws through X11 on Linux, which Wayland desktops offer too.</summary>
    public static bool HasDisplay => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DISPLAY"));

    public bool HasExited => process.HasExited;

    /// <summary>Whether it ended because the user closed it.</summary>
    public bool WasClosed => process.HasExited && process.ExitCode == 0;

    public static WindowProcess? TryStart(string engineSocket)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath ?? "rta");
        if (Path.GetFileNameWithoutExtension(start.FileName) == "dotnet")
        {
            start.ArgumentList.Add(Environment.GetCommandLineArgs()[0]);
        }

        start.ArgumentList.Add("monitor");
        start.ArgumentList.Add("--engine");
        start.ArgumentList.Add(engineSocket);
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
        process.Dispose();
    }
}
