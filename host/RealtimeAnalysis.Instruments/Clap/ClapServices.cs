using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Instruments.Editors;

namespace RealtimeAnalysis.Instruments.Clap;

/// <summary>What a CLAP instrument can ask of its host. Requests that any thread may make only leave a mark.</summary>
internal static unsafe class ClapServices
{
    private static readonly byte* Name = Native.KeepText("RealtimeAnalysis"), Nothing = Native.KeepText("");
    private static readonly byte* Version =
        Native.KeepText(typeof(ClapServices).Assembly.GetName().Version!.ToString(3));
    private static readonly HostState* State = Native.Keep(new HostState { MarkDirty = &MarkChanged });
    private static readonly HostLatency* Latency = Native.Keep(new HostLatency { Changed = &Ignore });

    private static readonly HostParams* Parameters =
        Native.Keep(new HostParams { Rescan = &Rescan, Clear = &Clear, RequestFlush = &Ignore });

    private static readonly HostTimerSupport* Timers =
        Native.Keep(new HostTimerSupport { Register = &AddTimer, Unregister = &RemoveTimer });

    private static readonly HostDescriptorSupport* Descriptors =
        Native.Keep(new HostDescriptorSupport { Register = &Watch, Modify = &Watch, Unregister = &Unwatch });

    private static readonly HostGui* Gui = Native.Keep(new HostGui
    {
        ResizeHintsChanged = &Ignore,
        RequestResize = &RequestResize,
        RequestShow = &Decline,
        RequestHide = &Decline,
        Closed = &Closed,
    });

    private static uint lastTimer;

    public static Host For(GCHandle<ClapInstrument> instrument) => new()
    {
        ClapVersion = new ClapVersion(1, 2, 0),
        HostData = GCHandle<ClapInstrument>.ToIntPtr(instrument),
        Name = Name,
        Vendor = Name,
        Url = Nothing,
        Version = Version,
        GetExtension = &GetExtension,
        RequestRestart = &RequestRestart,
        RequestProcess = &Ignore,
        RequestCallback = &RequestCallback,
    };

    private static ClapInstrument Of(Host* host) => GCHandle<ClapInstrument>.FromIntPtr(host->HostData).Target;

    [UnmanagedCallersOnly]
    private static void* GetExtension(Host* host, byte* id)
    {
        ReadOnlySpan<byte> name = Native.Bytes(id);
        return name.SequenceEqual("clap.state"u8) ? State
            : name.SequenceEqual("clap.latency"u8) ? Latency
            : name.SequenceEqual("clap.params"u8) ? Parameters
            : name.SequenceEqual("clap.gui"u8) ? Gui
            : name.SequenceEqual("clap.timer-support"u8) ? Timers
            : name.SequenceEqual("clap.posix-fd-support"u8) && !OperatingSystem.IsWindows() ? Descriptors
            : (void*)null;
    }

    [UnmanagedCallersOnly]
    private static void Ignore(Host* host)
    {
    }

    [UnmanagedCallersOnly]
    private static void Clear(Host* host, uint parameter, uint what)
    {
    }

    [UnmanagedCallersOnly]
    private static bool Decline(Host* host) => false;

    [UnmanagedCallersOnly]
    private static void RequestRestart(Host* host) => Of(host).WantsRestart = true;

    [UnmanagedCallersOnly]
    private static void RequestCallback(Host* host) => Of(host).WantsCallback = true;

    [UnmanagedCallersOnly]
    private static void MarkChanged(Host* host) => Of(host).HasChanged = true;

    [UnmanagedCallersOnly]
    private static void Rescan(Host* host, uint what) => Of(host).HasChanged = true;

    [UnmanagedCallersOnly]
    private static bool RequestResize(Host* host, uint width, uint height) =>
        Of(host).Editor?.RequestResize((int)width, (int)height) ?? false;

    [UnmanagedCallersOnly]
    private static void Closed(Host* host, bool wasDestroyed) => Of(host).Editor?.Window?.WasClosed = true;

    [UnmanagedCallersOnly]
    private static bool AddTimer(Host* host, uint milliseconds, uint* id)
    {
        ClapInstrument instrument = Of(host);
        uint timer = *id = Interlocked.Increment(ref lastTimer);
        instrument.Loop.AddTimer(instrument, (nint)timer, milliseconds, () => instrument.OnTimer(timer));
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool RemoveTimer(Host* host, uint id) => Of(host).Loop.Remove(Of(host), (nint)id, isTimer: true) > 0;

    [UnmanagedCallersOnly]
    private static bool Watch(Host* host, int descriptor, uint wanted)
    {
        ClapInstrument instrument = Of(host);
        int events = ((wanted & DescriptorSupport.Read) != 0 ? MainLoop.Readable : 0)
            | ((wanted & DescriptorSupport.Write) != 0 ? MainLoop.Writable : 0);
        instrument.Loop.Remove(instrument, descriptor, isTimer: false);
        instrument.Loop.Watch(instrument, descriptor, descriptor, (short)events, happened => instrument.OnReady(
            descriptor,
            ((happened & MainLoop.Readable) != 0 ? DescriptorSupport.Read : 0)
                | ((happened & MainLoop.Writable) != 0 ? DescriptorSupport.Write : 0)
                | ((happened & ~(MainLoop.Readable | MainLoop.Writable)) != 0 ? DescriptorSupport.Error : 0)));
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool Unwatch(Host* host, int descriptor) =>
        Of(host).Loop.Remove(Of(host), descriptor, isTimer: false) > 0;
}
