using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Plugin.Editing;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>
/// The editor as a VST3 view. Hosts make views just to see that there is one, so only the attached one opens anything.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The host's last release frees it.")]
internal sealed unsafe class Vst3View
{
    private static readonly FUnknown Unknown =
        new() { QueryInterface = &QueryInterface, AddRef = &AddRef, Release = &Release };

    // Keys and the wheel are declined, and so stay the DAW's. The frame takes its own from the system.
    private static readonly PlugView* Table = Native.Keep(new PlugView
    {
        Unknown = Unknown,
        IsPlatformTypeSupported = &IsPlatformTypeSupported,
        Attached = &Attached,
        Removed = &Removed,
        OnWheel = &Decline,
        OnKeyDown = &Decline,
        OnKeyUp = &Decline,
        GetSize = &GetSize,
        OnSize = &OnSize,
        OnFocus = &Decline,
        SetFrame = &SetFrame,
        CanResize = &CanResize,
        CheckSizeConstraint = &CheckSizeConstraint,
    });

    private static readonly ContentScaleSupport* ScaleTable =
        Native.Keep(new ContentScaleSupport { Unknown = Unknown, SetContentScaleFactor = &SetScale });

    private readonly Vst3Plugin plugin;
    private readonly Facet* facets;
    private PlugFrame** frame;
    private CocoaLabel? label;
    private int references = 1;

    private Vst3View(Vst3Plugin plugin)
    {
        // A host may release the plugin before its view.
        this.plugin = plugin;
        _ = plugin.Hold();
        nint handle = GCHandle<Vst3View>.ToIntPtr(new GCHandle<Vst3View>(this));
        facets = Native.KeepAll<Facet>(
            [new() { Table = Table, Handle = handle }, new() { Table = ScaleTable, Handle = handle }]);
    }

    private static ReadOnlySpan<byte> PlatformType =>
        OperatingSystem.IsWindows() ? "HWND"u8 : OperatingSystem.IsMacOS() ? "NSView"u8 : "X11EmbedWindowID"u8;

    private Editor Editor => plugin.Instance.Editor;

    private ViewRect Bounds => Editor.CanEmbed
        ? new ViewRect(0, 0, Editor.Size.Width, Editor.Size.Height)
        : new ViewRect(0, 0, CocoaLabel.Width, CocoaLabel.Height);

    public static Facet* Create(Vst3Plugin plugin) => new Vst3View(plugin).facets;

    private static Vst3View Of(Facet* self) => GCHandle<Vst3View>.FromIntPtr(self->Handle).Target;

    [UnmanagedCallersOnly]
    private static int QueryInterface(Facet* self, Guid* iid, void** found)
    {
        Vst3View view = Of(self);
        *found = *iid == Iid.FUnknown || *iid == Iid.IPlugView ? view.facets
            : *iid == Iid.IPlugViewContentScaleSupport ? view.facets + 1
            : null;
        Interlocked.Add(ref view.references, *found == null ? 0 : 1);
        return *found == null ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint AddRef(Facet* self) => (uint)Interlocked.Increment(ref Of(self).references);

    [UnmanagedCallersOnly]
    private static uint Release(Facet* self)
    {
        Vst3View view = Of(self);
        int left = Interlocked.Decrement(ref view.references);
        if (left == 0)
        {
            view.Detach();
            GCHandle<Vst3View>.FromIntPtr(self->Handle).Dispose();
            NativeMemory.Free(view.facets);
            _ = view.plugin.LetGo();
        }

        return (uint)left;
    }

    [UnmanagedCallersOnly]
    private static int Decline(Facet* self) => Result.False;

    [UnmanagedCallersOnly]
    private static int IsPlatformTypeSupported(Facet* self, byte* type) =>
        Result.Of(Native.Bytes(type).SequenceEqual(PlatformType));

    [UnmanagedCallersOnly]
    private static int Attached(Facet* self, nint parent, byte* type) =>
        Result.Of(parent != 0 && Native.Bytes(type).SequenceEqual(PlatformType) && Of(self).Attach(parent));

    [UnmanagedCallersOnly]
    private static int Removed(Facet* self)
    {
        Of(self).Detach();
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetSize(Facet* self, ViewRect* size)
    {
        *size = Of(self).Bounds;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int OnSize(Facet* self, ViewRect* size)
    {
        if (Editor.CanEmbed)
        {
            Of(self).Editor.Resize(size->Right - size->Left, size->Bottom - size->Top);
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetFrame(Facet* self, PlugFrame** frame)
    {
        Vst3View view = Of(self);
        view.LeaveLoop();
        view.frame = frame;
        if (view.plugin.AttachedView == view)
        {
            view.plugin.Edits.Join(frame);
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CanResize(Facet* self) => Result.Of(Editor.CanEmbed);

    [UnmanagedCallersOnly]
    private static int CheckSizeConstraint(Facet* self, ViewRect* size)
    {
        (int width, int height) = Of(self).Editor.Constrain(size->Right - size->Left, size->Bottom - size->Top);
        (size->Right, size->Bottom) = (size->Left + width, size->Top + height);
        return Result.Of(Editor.CanEmbed);
    }

    [UnmanagedCallersOnly]
    private static int SetScale(Facet* self, float factor)
    {
        Vst3View view = Of(self);
        ViewRect before = view.Bounds;
        bool isTaken = Editor.CanEmbed && view.Editor.SetScale(factor);
        ViewRect after = view.Bounds;
        if (after != before && view.frame != null)
        {
            _ = (*view.frame)->ResizeView(view.frame, view.facets, &after);
        }

        return Result.Of(isTaken);
    }

    private bool Attach(nint parent)
    {
        plugin.AttachedView?.Detach();
        if (!Editor.CanEmbed)
        {
            label = new CocoaLabel(parent, plugin.Instance.OpenWindow()
                ? "RealtimeAnalysis has opened in a window of its own."
                : "The program rta, which draws the window, is missing. Run 'rta install'.");
        }
        else if (!Editor.Open(parent))
        {
            return false;
        }

        plugin.AttachedView = this;
        plugin.Edits.Join(frame);
        return true;
    }

    private void Detach()
    {
        if (plugin.AttachedView == this)
        {
            LeaveLoop();
            Editor.Close();
            label?.Dispose();
            (label, plugin.AttachedView) = (null, null);
        }
    }

    private void LeaveLoop()
    {
        if (plugin.AttachedView == this)
        {
            plugin.Edits.Leave(frame);
        }
    }
}
