using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Plugin;

/// <summary>On Windows, calls back from the message loop of the thread that made it.</summary>
internal sealed unsafe partial class ThreadTimer : IDisposable
{
    // A tick can already be in the queue when its timer ends, so ticks find their owner here and carry no pointer.
    private static readonly Dictionary<nuint, Action> Running = [];
    private static readonly Lock Gate = new();

    private readonly nuint id;

    public ThreadTimer(uint milliseconds, Action tick)
    {
        id = SetTimer(0, 0, milliseconds, &OnTick);
        lock (Gate)
        {
            Running[id] = tick;
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            Running.Remove(id);
        }

        _ = KillTimer(0, id);
    }

    [UnmanagedCallersOnly]
    private static void OnTick(nint window, uint message, nuint id, uint time)
    {
        Action? tick;
        lock (Gate)
        {
            tick = Running.GetValueOrDefault(id);
        }

        tick?.Invoke();
    }

    [LibraryImport("user32.dll")]
    private static partial nuint SetTimer(
        nint window, nuint id, uint milliseconds, delegate* unmanaged<nint, uint, nuint, uint, void> tick);

    [LibraryImport("user32.dll")]
    private static partial int KillTimer(nint window, nuint id);
}
