using RealtimeAnalysis.Abi.Editor;

namespace RealtimeAnalysis.Plugin.Window;

/// <summary>The window that this instance opened, as a process of its own. Any thread but the audio thread.</summary>
internal sealed class WindowProcess
{
    private readonly Lock gate = new();

    // Its handle on Windows, and its id elsewhere.
    private volatile nint process;

    public bool IsOpen => process != 0;

    /// <summary>Does nothing if it is open already.</summary>
    /// <param name="surface">Given this, it draws an editor there and opens no window.</param>
    public bool Open(string engineSocket, EditorSurface? surface = null)
    {
        lock (gate)
        {
            if (!IsOpen && WindowProgram.Find() is { } program)
            {
                string[] arguments = ["monitor", "--engine", engineSocket];
                arguments = surface is null ? arguments : [.. arguments, "--editor", surface.Name];
                process = OperatingSystem.IsWindows()
                    ? Win32.Spawn(program, arguments)
                    : Posix.Spawn(program, arguments, surface?.File ?? -1);
            }

            return IsOpen;
        }
    }

    /// <summary>Notices that the user has closed it. Does not allocate.</summary>
    public void Reap()
    {
        lock (gate)
        {
            if (IsOpen && (OperatingSystem.IsWindows() ? Win32.HasEnded(process) : Posix.HasEnded((int)process)))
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
            if (!IsOpen)
            {
                return;
            }

            if (OperatingSystem.IsWindows())
            {
                Win32.End(process);
            }
            else
            {
                Posix.End((int)process);
            }

            Forget();
        }
    }

    private void Forget()
    {
        if (OperatingSystem.IsWindows())
        {
            Win32.Release(process);
        }

        process = 0;
    }
}
