using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Instruments.Editors;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>
/// The host as all the plugins of one library see it: its name, its messages and, on Linux, its loop.
/// </summary>
internal sealed unsafe class Vst3Context : IDisposable
{
    private static readonly HostApplication* ApplicationTable =
        Native.Keep(
            new HostApplication { Unknown = HostFacet.Unknown, GetName = &GetName, CreateInstance = &CreateInstance });

    private static readonly RunLoop* LoopTable = Native.Keep(new RunLoop
    {
        Unknown = HostFacet.Unknown,
        RegisterEventHandler = &Watch,
        UnregisterEventHandler = &Unwatch,
        RegisterTimer = &AddTimer,
        UnregisterTimer = &RemoveTimer,
    });

    private readonly MainLoop loop;
    private GCHandle self;

    public Vst3Context(MainLoop loop)
    {
        (this.loop, self) = (loop, GCHandle.Alloc(this));
        Loop = OperatingSystem.IsWindows() ? null : HostFacet.Keep(LoopTable, Iid.IRunLoop, self);
        Application = HostFacet.Keep(ApplicationTable, Iid.IHostApplication, default, Loop);
    }

    public HostFacet* Application { get; }

    public HostFacet* Loop { get; }

    public void Dispose()
    {
        if (Loop != null)
        {
            Loop->Owner = 0;
        }

        loop.RemoveAll(this);
        self.Free();
    }

    [UnmanagedCallersOnly]
    private static int GetName(HostApplication** self, char* name)
    {
        Native.Write("RealtimeAnalysis", name, 128);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CreateInstance(HostApplication** self, Guid* kind, Guid* id, void** made) =>
        Result.Of((*made = Vst3Message.Create(*id)) != null);

    [UnmanagedCallersOnly]
    private static int Watch(RunLoop** self, Facet* handler, int descriptor)
    {
        if (HostFacet.OwnerOf<Vst3Context>(self) is not { } context || handler == null)
        {
            return Result.False;
        }

        HostObject.AddRef(handler);
        context.loop.Watch(context, (nint)handler, descriptor, MainLoop.Readable, _ =>
        {
            // A handler may remove itself, and with that its last reference.
            HostObject.AddRef(handler);
            ((DescriptorHandler*)handler->Table)->OnReady(handler, descriptor);
            HostObject.Release(handler);
        });
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int AddTimer(RunLoop** self, Facet* handler, ulong milliseconds)
    {
        if (HostFacet.OwnerOf<Vst3Context>(self) is not { } context || handler == null)
        {
            return Result.False;
        }

        HostObject.AddRef(handler);
        context.loop.AddTimer(context, (nint)handler, (long)milliseconds, () =>
        {
            HostObject.AddRef(handler);
            ((TimerHandler*)handler->Table)->OnTimer(handler);
            HostObject.Release(handler);
        });
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int Unwatch(RunLoop** self, Facet* handler) => Remove(self, handler, isTimer: false);

    [UnmanagedCallersOnly]
    private static int RemoveTimer(RunLoop** self, Facet* handler) => Remove(self, handler, isTimer: true);

    private static int Remove(RunLoop** self, Facet* handler, bool isTimer)
    {
        int count = HostFacet.OwnerOf<Vst3Context>(self) is { } context ? context.loop.Remove(
            context, (nint)handler, isTimer) : 0;
        for (int released = 0; released < count; released++)
        {
            HostObject.Release(handler);
        }

        return Result.Of(count > 0);
    }
}
