using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Abi.Windowing;

/// <summary>What an editor's window needs of Windows.</summary>
internal static unsafe partial class User32
{
    public const uint KillFocus = 0x8, Paint = 0xF, EraseBackground = 0x14, FinalDestroy = 0x82, GetDialogCode = 0x87;
    public const uint KeyDown = 0x100, KeyUp = 0x101, Character = 0x102, TimerTick = 0x113, MouseMove = 0x200;
    public const uint KeyUpWithAlt = 0x105, Resized = 0x5, Close = 0x10;
    public const uint FixedFrame = 0x02CA0000, SizableFrame = 0x02CF0000, AnyInput = 0x4FF;
    public const uint LeftDown = 0x201, LeftUp = 0x202, RightDown = 0x204, RightUp = 0x205, MouseWheel = 0x20A;
    public const uint CaptureChanged = 0x215, MouseLeave = 0x2A3;
    public const uint VisibleChild = 0x54000000, OnlySize = 0x16;
    public const int UserData = -21, WantsAllKeys = 0x4, ArrowCursor = 32512, SolidBrush = 18;

    private const string User = "user32.dll", Gdi = "gdi32.dll";

    [LibraryImport(User)]
    public static partial ushort RegisterClassW(WindowClass* windowClass);

    [LibraryImport(User)]
    public static partial nint LoadCursorW(nint module, nint name);

    [LibraryImport(User)]
    public static partial nint CreateWindowExW(
        uint moreStyle, char* windowClass, char* title, uint style, int x, int y, int width, int height, nint parent,
        nint menu, nint module, nint argument);

    [LibraryImport(User)]
    public static partial int DestroyWindow(nint window);

    [LibraryImport(User)]
    public static partial nint DefWindowProcW(nint window, uint message, nint first, nint second);

    [LibraryImport(User)]
    public static partial nint SetWindowLongPtrW(nint window, int index, nint value);

    [LibraryImport(User)]
    public static partial nint GetWindowLongPtrW(nint window, int index);

    [LibraryImport(User)]
    public static partial int SetWindowPos(nint window, nint after, int x, int y, int width, int height, uint flags);

    [LibraryImport(User)]
    public static partial nuint SetTimer(nint window, nuint id, uint milliseconds, nint callback);

    [LibraryImport(User)]
    public static partial int InvalidateRect(nint window, Rectangle* area, int erases);

    [LibraryImport(User)]
    public static partial int GetClientRect(nint window, Rectangle* area);

    [LibraryImport(User)]
    public static partial nint BeginPaint(nint window, long* paint);

    [LibraryImport(User)]
    public static partial int EndPaint(nint window, long* paint);

    [LibraryImport(User)]
    public static partial int FillRect(nint device, Rectangle* area, nint brush);

    [LibraryImport(User)]
    public static partial int DrawTextW(nint device, char* text, int length, Rectangle* area, uint format);

    [LibraryImport(User)]
    public static partial nint SetCapture(nint window);

    [LibraryImport(User)]
    public static partial int ReleaseCapture();

    [LibraryImport(User)]
    public static partial nint GetFocus();

    [LibraryImport(User)]
    public static partial nint SetFocus(nint window);

    [LibraryImport(User)]
    public static partial nint GetParent(nint window);

    [LibraryImport(User)]
    public static partial short GetKeyState(int key);

    [LibraryImport(User)]
    public static partial int TrackMouseEvent(MouseTracking* tracking);

    [LibraryImport(User)]
    public static partial int AdjustWindowRect(Rectangle* area, uint style, int hasMenu);

    [LibraryImport(User)]
    public static partial int ShowWindow(nint window, int how);

    [LibraryImport(User)]
    public static partial int SetForegroundWindow(nint window);

    [LibraryImport(User)]
    public static partial uint MsgWaitForMultipleObjects(uint count, nint handles, int all, uint wait, uint kinds);

    [LibraryImport(User)]
    public static partial int PeekMessageW(long* message, nint window, uint first, uint last, uint removes);

    [LibraryImport(User)]
    public static partial int TranslateMessage(long* message);

    [LibraryImport(User)]
    public static partial nint DispatchMessageW(long* message);

    [LibraryImport(Gdi)]
    public static partial nint GetStockObject(int kind);

    [LibraryImport(Gdi)]
    public static partial uint SetDCBrushColor(nint device, uint colour);

    [LibraryImport(Gdi)]
    public static partial uint SetTextColor(nint device, uint colour);

    [LibraryImport(Gdi)]
    public static partial uint SetBkColor(nint device, uint colour);

    [LibraryImport(Gdi)]
    public static partial int ExcludeClipRect(nint device, int left, int top, int right, int bottom);

    [LibraryImport(Gdi)]
    public static partial int SetDIBitsToDevice(
        nint device, int x, int y, int width, int height, int fromX, int fromY, int firstRow, int rows, byte* pixels,
        BitmapHeader* header, uint colours);

    public record struct Rectangle(int Left, int Top, int Right, int Bottom);

    public record struct MouseTracking(int Size, uint Flags, nint Window, uint HoverTime);

    [StructLayout(LayoutKind.Sequential, Size = 40)]
    public record struct BitmapHeader(int Size, int Width, int Height, short Planes, short Bits);

    [StructLayout(LayoutKind.Sequential)]
    public struct WindowClass
    {
        public uint Style;
        public delegate* unmanaged<nint, uint, nint, nint, nint> Procedure;
        public int ClassBytes, WindowBytes;
        public nint Module, Icon, Cursor, Brush;
        public char* Menu, Name;
    }
}
