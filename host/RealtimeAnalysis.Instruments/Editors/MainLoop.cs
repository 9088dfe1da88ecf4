using System.Runtime.InteropServices;
using static RealtimeAnalysis.Abi.Windowing.User32;

namespace RealtimeAnalysis.Instruments.Editors;

/// <summary>
/// What plugins need of their main thread: timers, and file descriptors to watch or Windows' messages. A plugin may
/// add and remove either from inside a callback. Turning the loop allocates nothing.
/// </summary>
internal sealed unsafe partial class MainLoop
{
    public const short Readable = 1, Writable = 4;

    private const int MostMessagesInTurn = 200, MostDescriptors = 256;

    private readonly List<Entry> entries = [];

    /// <summary>Starts a thread that is fit to be the main thread of plugins.</summary>
    public static Thread Start(Action<MainLoop> run)
    {
        // As much stack as a program's own main thread has on Linux.
        Thread thread = new(() => Enter(run), maxStackSize: 8 << 20) { IsBackground = true, Name = "rta plugins" };
        if (OperatingSystem.IsWindows())
        {
            thread.SetApartmentState(ApartmentState.STA);
        }

        thread.Start();
        return thread;
    }

    public void AddTimer(object owner, nint key, long milliseconds, Action callback)
    {
        long period = Math.Clamp(milliseconds, 5, int.MaxValue);
        entries.Add(
            new Entry(owner, key, -1, _ => callback()) { Period = period, Due = Environment.TickCount64 + period });
    }

    /// <param name="callback">Gets which of the events have happened.</param>
    public void Watch(object owner, nint key, int descriptor, short events, Action<short> callback) =>
        entries.Add(new Entry(owner, key, descriptor, callback) { Events = events });

    /// <summary>Returns how many there were.</summary>
    public int Remove(object owner, nint key, bool isTimer)
    {
        int count = 0;
        foreach (Entry entry in entries)
        {
            if (entry.Owner == owner && entry.Key == key && entry.IsTimer == isTimer)
            {
                (entry.Owner, count) = (null, count + 1);
            }
        }

        return count;
    }

    public void RemoveAll(object owner)
    {
        foreach (Entry entry in entries)
        {
            entry.Owner = entry.Owner == owner ? null : entry.Owner;
        }
    }

    /// <summary>Waits until something is due, at most so long, and serves it.</summary>
    public void Turn(int mostMilliseconds)
    {
        entries.RemoveAll(static entry => entry.Owner is null);
        long wait = mostMilliseconds;
        foreach (Entry entry in entries)
        {
            wait = entry.IsTimer ? Math.Clamp(entry.Due - Environment.TickCount64, 0, wait) : wait;
        }

        if (OperatingSystem.IsWindows())
        {
            ServeMessages((uint)wait);
        }
        else
        {
            ServeDescriptors((int)wait);
        }

        for (int index = 0, count = entries.Count; index < count; index++)
        {
            if (entries[index] is { IsTimer: true, Owner: not null } timer && timer.Due <= Environment.TickCount64)
            {
                timer.Due = Environment.TickCount64 + timer.Period;
                timer.Callback(0);
            }
        }
    }

    private static void Enter(Action<MainLoop> run)
    {
        // Editors expect drag and drop to be ready.
        _ = OperatingSystem.IsWindows() ? OleInitialize(0) : 0;
        run(new MainLoop());
    }

    [LibraryImport("ole32")]
    private static partial int OleInitialize(nint reserved);

    private static void ServeMessages(uint wait)
    {
        long* message = stackalloc long[8];
        _ = MsgWaitForMultipleObjects(0, 0, 0, wait, AnyInput);
        for (int count = 0; count < MostMessagesInTurn && PeekMessageW(message, 0, 0, 0, removes: 1) != 0; count++)
        {
            _ = TranslateMessage(message);
            _ = DispatchMessageW(message);
        }
    }

    [LibraryImport("libc")]
    private static partial int poll(Watched* watched, nuint count, int milliseconds);

    private void ServeDescriptors(int wait)
    {
        const short Closed = 0x20;
        int count = Math.Min(entries.Count, MostDescriptors);
        Watched* watched = stackalloc Watched[MostDescriptors];
        for (int index = 0; index < count; index++)
        {
            // A timer's negative descriptor is passed over.
            watched[index] = new Watched(entries[index].Descriptor, entries[index].Events, 0);
        }

        _ = poll(watched, (nuint)count, wait);
        for (int index = 0; index < count; index++)
        {
            if ((watched[index].Happened & Closed) != 0)
            {
                entries[index].Owner = null;
            }
            else if (watched[index].Happened != 0 && entries[index].Owner is not null)
            {
                entries[index].Callback(watched[index].Happened);
            }
        }
    }

    private record struct Watched(int Descriptor, short Events, short Happened);

    private sealed class Entry(object owner, nint key, int descriptor, Action<short> callback)
    {
        /// <summary>Null once it is removed.</summary>
        public object? Owner { get; set; } = owner;

        public nint Key => key;

        public int Descriptor => descriptor;

        public Action<short> Callback => callback;

        public bool IsTimer => Period > 0;

        public short Events { get; init; }

        public long Period { get; init; }

        public long Due { get; set; }
    }
}
