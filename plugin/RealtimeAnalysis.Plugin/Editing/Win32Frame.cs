using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Editor;
using RealtimeAnalysis.Abi.Windowing;
using static RealtimeAnalysis.Abi.Windowing.User32;

namespace RealtimeAnalysis.Plugin.Editing;

/// <summary>A child of the DAW's window on Windows, served by the DAW's own message loop.</summary>
internal sealed unsafe class Win32Frame : IFrame
{
    private const uint TickMilliseconds = 15, Backdrop = 0x120B08, Ink = 0xF4ECE8;
    private const int Margin = 28;

    private readonly EditorSession session;
    private readonly WindowTie<Win32Frame> tie;
    private nint window, formerFocus;
    private EditorInput lastMove;
    private bool hasKeys, isPressed;

    public Win32Frame(nint parent, EditorSession session)
    {
        this.session = session;
        WindowClass kind = new() { Procedure = &OnMessage, Cursor = LoadCursorW(0, ArrowCursor) };

        // The VST3 and the CLAP are two copies of this library, and each must get its own procedure.
        fixed (char* name = $"RealtimeAnalysis {(nint)kind.Procedure:X}")
        {
            kind.Name = name;
            _ = RegisterClassW(&kind);
            ref EditorHeader size = ref session.Surface.Header;
            window = CreateWindowExW(0, name, null, VisibleChild, 0, 0, size.Width, size.Height, parent, 0, 0, 0);
        }

        tie = window != 0 ? new(window, this) : throw new NotSupportedException("No such window.");
        _ = SetTimer(window, 1, TickMilliseconds, 0);
        _ = session.Tick();
    }

    private static InputModifiers Modifiers => (GetKeyState(0x10) < 0 ? InputModifiers.Shift : 0)
        | (GetKeyState(0x11) < 0 ? InputModifiers.Control : 0)
        | (GetKeyState(0x01) < 0 ? InputModifiers.LeftButton : 0);

    public void Resize(int width, int height) => _ = SetWindowPos(window, 0, 0, 0, width, height, OnlySize);

    public void Dispose()
    {
        if (window != 0)
        {
            HoldKeys(false);
        }

        tie.Destroy(window);
    }

    [UnmanagedCallersOnly]
    private static nint OnMessage(nint window, uint message, nint first, nint second) =>
        WindowTie<Win32Frame>.OwnerOf(window)?.Take(message, first, second)
            ?? DefWindowProcW(window, message, first, second);

    /// <summary>The arrows and their neighbours have the keypad's scan codes, and a flag.</summary>
    private static int PlaceOf(nint keyData) => ((int)(keyData >> 16) & 0x1FF) switch
    {
        0x11C => 96,
        0x147 => 102,
        0x148 => 103,
        0x14B => 105,
        0x14D => 106,
        0x14F => 107,
        0x150 => 108,
        0x153 => 111,
        int code => code,
    };

    /// <summary>Null for a message that is left to Windows.</summary>
    private nint? Take(uint message, nint first, nint second)
    {
        switch (message)
        {
            case TimerTick:
                _ = session.Tick() ? InvalidateRect(window, null, 0) : 0;
                HoldKeys(session.WantsKeys);
                return 0;
            case Paint:
                Repaint();
                return 0;
            case EraseBackground:
                return 1;
            case GetDialogCode:
                return hasKeys ? WantsAllKeys : 0;
            case KeyDown or KeyUp when hasKeys:
                InputKind kind = message == KeyDown ? InputKind.KeyDown : InputKind.KeyUp;
                session.Take(new EditorInput(kind, Value: PlaceOf(second), Modifiers: Modifiers));
                return 0;
            case KeyUpWithAlt when hasKeys:
                session.Take(new EditorInput(InputKind.KeyUp, Value: PlaceOf(second), Modifiers: Modifiers));
                return null;
            case Character when hasKeys && first >= ' ':
                session.Take(new EditorInput(InputKind.Text, Value: (int)first));
                return 0;
            case KillFocus when hasKeys:
                session.Take(new EditorInput(InputKind.Blur));
                return 0;
            case FinalDestroy:
                // The DAW has destroyed the parent before closing the editor.
                window = 0;
                return null;
            default:
                return TakePointer(message, first, second) ? 0 : null;
        }
    }

    private bool TakePointer(uint message, nint first, nint place)
    {
        var move = new EditorInput(InputKind.Move, (short)place, (short)(place >> 16), 0, Modifiers);
        switch (message)
        {
            case MouseMove:
                MouseTracking tracking = new(sizeof(MouseTracking), Flags: 2, window, 0);
                _ = TrackMouseEvent(&tracking);
                session.Take(lastMove = move);
                return true;
            case MouseLeave when !isPressed:
                session.Take(new EditorInput(InputKind.Move, -1, -1));
                return true;
            case LeftDown or RightDown:
                _ = SetCapture(window);
                (isPressed, lastMove) = (true, move);
                session.Take(move with { Kind = InputKind.Down, Value = message == LeftDown ? 0 : 1 });
                return true;
            case LeftUp or RightUp:
                isPressed = false;
                _ = ReleaseCapture();
                session.Take(move with { Kind = InputKind.Up, Value = message == LeftUp ? 0 : 1 });
                return true;
            case CaptureChanged when isPressed:
                // The release will go elsewhere, and a key of the piano would stay down.
                isPressed = false;
                session.Take(lastMove with { Kind = InputKind.Up });
                return true;
            case MouseWheel:
                session.Take(lastMove with { Kind = InputKind.Wheel, Value = (short)(first >> 16) });
                return true;
            default:
                return false;
        }
    }

    private void HoldKeys(bool wantsKeys)
    {
        if (wantsKeys != hasKeys)
        {
            hasKeys = wantsKeys;
            if (wantsKeys)
            {
                formerFocus = SetFocus(window);
            }
            else if (GetFocus() == window)
            {
                _ = SetFocus(formerFocus != 0 && formerFocus != window ? formerFocus : GetParent(window));
            }
        }
    }

    private void Repaint()
    {
        long* paint = stackalloc long[9];
        nint device = BeginPaint(window, paint);
        if (session.Notice is null)
        {
            EditorSurface surface = session.Surface;
            int drawn = surface.Header.Drawn;
            (int width, int height) = surface.PictureSize;
            BitmapHeader header = new(sizeof(BitmapHeader), width, -height, 1, 32);
            _ = SetDIBitsToDevice(device, 0, 0, width, height, 0, 0, 0, height, surface.Pixels, &header, 0);
            _ = ExcludeClipRect(device, 0, 0, width, height);
            surface.Header.Shown = drawn;
        }

        Rectangle area;
        _ = GetClientRect(window, &area);
        _ = SetDCBrushColor(device, Backdrop) | SetBkColor(device, Backdrop) | SetTextColor(device, Ink);
        _ = FillRect(device, &area, GetStockObject(SolidBrush));
        fixed (char* text = session.Notice)
        {
            (area.Left, area.Top) = (Margin, Margin);
            _ = text == null ? 0 : DrawTextW(device, text, -1, &area, 0);
        }

        _ = EndPaint(window, paint);
    }
}
