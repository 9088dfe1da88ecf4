using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Instruments.Editors;

namespace RealtimeAnalysis.Instruments.Vst3;

internal sealed unsafe class Vst3Editor : IEditor
{
    private static readonly PlugFrame* FrameTable =
        Native.Keep(new PlugFrame { Unknown = HostFacet.Unknown, ResizeView = &ResizeView });

    private readonly Facet* view;
    private readonly HostFacet* frame;
    private EditorWindow? window;
    private GCHandle self;

    private Vst3Editor(Facet* view, Vst3Context context)
    {
        this.view = view;
        self = GCHandle.Alloc(this);
        frame = HostFacet.Keep(FrameTable, Iid.IPlugFrame, self, context.Loop);
        _ = View->SetFrame(view, (PlugFrame**)frame);
    }

    public bool CanResize => View->CanResize(view) == Result.Ok;

    public (int Width, int Height) Size
    {
        get
        {
            ViewRect area = default;
            _ = View->GetSize(view, &area);
            return (area.Right - area.Left, area.Bottom - area.Top);
        }
    }

    private static ReadOnlySpan<byte> Platform => OperatingSystem.IsWindows() ? "HWND"u8 : "X11EmbedWindowID"u8;

    private PlugView* View => (PlugView*)view->Table;

    public static Vst3Editor? TryCreate(Vst3Controller controller, Vst3Context context)
    {
        fixed (byte* kind = "editor"u8, platform = Platform)
        {
            var view =
                (Facet*)(controller.Object == null ? null : controller.Table->CreateView(controller.Object, kind));
            if (view != null && ((PlugView*)view->Table)->IsPlatformTypeSupported(view, platform) == Result.Ok)
            {
                return new Vst3Editor(view, context);
            }

            HostObject.Release(view);
            return null;
        }
    }

    public bool TryAttach(EditorWindow window)
    {
        fixed (byte* platform = Platform)
        {
            this.window = window;
            this.window = View->Attached(view, window.Handle, platform) == Result.Ok ? window : null;
            return this.window is not null;
        }
    }

    public void Resize(int width, int height)
    {
        ViewRect area = new(0, 0, width, height);
        _ = View->CheckSizeConstraint(view, &area);
        _ = View->OnSize(view, &area);
    }

    public void Dispose()
    {
        _ = window is null ? 0 : View->Removed(view);
        _ = View->SetFrame(view, null);
        HostObject.Release(view);
        frame->Owner = 0;
        self.Free();
    }

    [UnmanagedCallersOnly]
    private static int ResizeView(PlugFrame** self, Facet* view, ViewRect* area)
    {
        if (HostFacet.OwnerOf<Vst3Editor>(self) is not { } editor || area == null)
        {
            return Result.False;
        }

        (int width, int height) = (area->Right - area->Left, area->Bottom - area->Top);
        editor.window?.Resize(width, height);
        _ = editor.View->OnSize(editor.view, area);
        return Result.Ok;
    }
}
