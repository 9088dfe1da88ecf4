using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Windowing;
using static RealtimeAnalysis.Abi.Windowing.User32;

namespace RealtimeAnalysis.Instruments.Editors;

internal sealed unsafe class Win32Window : EditorWindow
{
    private const int UsualPlace = int.MinValue, Restored = 9;

    private readonly nint window;
    private readonly uint style;
    private readonly WindowTie<Win32Window> tie;

    public Win32Window(IEditor editor, string title)
        : base(editor)
    {
        WindowClass kind = new() { Procedure = &OnMessage, Cursor = LoadCursorW(0, ArrowCursor) };
        style = CanResize ? SizableFrame : FixedFrame;
        fixed (char* name = "RealtimeAnalysis instrument", text = title)
        {
            kind.Name = name;
            _ = RegisterClassW(&kind);
            window = CreateWindowExW(0, name, text, style, UsualPlace, UsualPlace, 1, 1, 0, 0, 0, 0);
        }

        tie = window != 0 ? new(window, this) : throw new InvalidDataException("its editor needs a desktop");
    }

    public override nint Handle => window;

    public override void Show()
    {
        _ = ShowWindow(window, Restored);
        _ = SetForegroundWindow(window);
    }

    protected override void SetSize(int width, int height)
    {
        Rectangle frame = new(0, 0, width, height);
        _ = AdjustWindowRect(&frame, style, 0);
        _ = SetWindowPos(window, 0, 0, 0, frame.Right - frame.Left, frame.Bottom - frame.Top, OnlySize);
    }

    protected override void Destroy() => tie.Destroy(window);

    [UnmanagedCallersOnly]
    private static nint OnMessage(nint window, uint message, nint first, nint second)
    {
        if (message is not (Close or Resized) || WindowTie<Win32Window>.OwnerOf(window) is not { } target)
        {
            return DefWindowProcW(window, message, first, second);
        }

        if (message == Close)
        {
            // The editor must leave before its parent does.
            target.WasClosed = true;
        }
        else
        {
            target.OnResized((ushort)second, (ushort)(second >> 16));
        }

        return 0;
    }
}
