using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

// The host's main thread: its name, its handler of edits, and a frame that has a run loop, as Ardour's has.
internal sealed unsafe partial class Vst3Host
{
    private Facet* view, timer;

    // References that the plugin holds to this host's objects.
    private int lent;

    public override (int Width, int Height) EditorSize
    {
        get
        {
            ViewRect size;
            return View->GetSize(view, &size) == Result.Ok ? (size.Right - size.Left, size.Bottom - size.Top) : default;
        }
    }

    private static FUnknown Unknown => new() { QueryInterface = &QueryHost, AddRef = &Lend, Release = &TakeBack };

    private PlugView* View
    {
        get
        {
            view = view == null ? (Facet*)Controller->CreateView(controller, Keep("editor\0"u8)) : view;
            return (PlugView*)view->Table;
        }
    }

    public override void Idle()
    {
        if (timer != null)
        {
            ((TimerHandler*)timer->Table)->OnTimer(timer);
        }
    }

    public override bool OpenEditor(nint parent)
    {
        byte* type = Keep(OperatingSystem.IsWindows() ? "HWND\0"u8 : "X11EmbedWindowID\0"u8);
        return View->IsPlatformTypeSupported(view, type) == Result.Ok
            && View->SetFrame(view, Offer(new PlugFrame { Unknown = Unknown, ResizeView = &ResizeView })) == Result.Ok
            && View->Attached(view, parent, type) == Result.Ok;
    }

    public override void CloseEditor()
    {
        if (view != null)
        {
            _ = View->Removed(view) | View->SetFrame(view, null);
            HostObject.Release(view);
            view = null;
        }
    }

    public override void ResizeEditor(int width, int height)
    {
        ViewRect size = new(0, 0, width, height);
        _ = View->CanResize(view) == Result.Ok ? View->CheckSizeConstraint(view, &size) | View->OnSize(view, &size) : 0;
    }

    public override void ScaleEditor(double factor)
    {
        _ = View;
        ContentScaleSupport** scale = HostObject.Query<ContentScaleSupport>(view, Iid.IPlugViewContentScaleSupport);
        _ = (*scale)->SetContentScaleFactor((Facet*)scale, (float)factor);
        HostObject.Release(scale);
    }

    private static Vst3Host HostOf(void* self) => Of<Vst3Host>(((Facet*)self)->Handle);

    [UnmanagedCallersOnly]
    private static int QueryHost(Facet* self, Guid* iid, void** found)
    {
        Vst3Host host = HostOf(self);
        RunLoop loop = new() { Unknown = Unknown, RegisterTimer = &RegisterTimer, UnregisterTimer = &UnregisterTimer };
        *found = *iid == Iid.IHostApplication ? self
            : *iid == Iid.IRunLoop && host.view != null ? (Facet*)host.Offer(loop)
            : null;
        host.lent += *found == null ? 0 : 1;
        return *found == null ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint Lend(Facet* self) => (uint)++HostOf(self).lent;

    [UnmanagedCallersOnly]
    private static uint TakeBack(Facet* self) => (uint)--HostOf(self).lent;

    [UnmanagedCallersOnly]
    private static int GetName(HostApplication** self, char* name)
    {
        Native.Write(HostOf(self).hostName, name, 128);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int RegisterTimer(RunLoop** self, Facet* handler, ulong milliseconds)
    {
        HostOf(self).timer = handler;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int UnregisterTimer(RunLoop** self, Facet* handler)
    {
        HostOf(self).timer = null;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int ResizeView(PlugFrame** self, Facet* view, ViewRect* size)
    {
        HostOf(self).RequestedSize = (size->Right - size->Left, size->Bottom - size->Top);
        return ((PlugView*)view->Table)->OnSize(view, size);
    }

    [UnmanagedCallersOnly]
    private static int BeginEdit(ComponentHandler** self, uint id) => HostOf(self).Record($"begin {(ParameterId)id}");

    [UnmanagedCallersOnly]
    private static int EndEdit(ComponentHandler** self, uint id) => HostOf(self).Record($"end {(ParameterId)id}");

    [UnmanagedCallersOnly]
    private static int PerformEdit(ComponentHandler** self, uint id, double share)
    {
        Vst3Host host = HostOf(self);
        return host.Record($"{(ParameterId)id} {host.Controller->NormalizedParamToPlain(host.controller, id, share)}");
    }

    private int Record(string edit)
    {
        Edits.Add(edit);
        return Result.Ok;
    }
}
