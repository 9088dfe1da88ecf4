using System.Runtime.InteropServices;
using System.Text;
using RealtimeAnalysis.Abi.Editor;
using RealtimeAnalysis.Plugin.Window;
using static RealtimeAnalysis.Abi.Windowing.Xcb;

namespace RealtimeAnalysis.Plugin.Editing;

/// <summary>
/// A child of the DAW's X11 window, with a connection and a thread of its own, so that it asks nothing of the DAW's
/// loop.
/// </summary>
internal sealed unsafe class X11Frame : IFrame
{
    private const int TickMilliseconds = 8, StackBytes = 256 * 1024, Margin = 28, LineHeight = 28;
    private const uint Backdrop = 0xFF080B12, Ink = 0xFFE8ECF4, Events = PointerEvents | ExposeEvents | FocusEvents;

    // Below the least that a server may take in one request.
    private const int StripBytes = 240_000;

    private readonly EditorSession session;
    private readonly nint connection;
    private readonly uint window, pen;
    private readonly byte depth;
    private readonly Thread thread;
    private readonly X11Keyboard keyboard;
    private volatile bool isClosing;

    public X11Frame(nint parent, EditorSession session)
    {
        (this.session, connection) = (session, xcb_connect(null, null));
        depth = Ask<byte>(connection, xcb_get_geometry(connection, (uint)parent), offset: 1);
        if (depth is not (24 or 32))
        {
            xcb_disconnect(connection);
            throw new NotSupportedException("There is no such window, or it has no true colour.");
        }

        (window, pen) = (xcb_generate_id(connection), xcb_generate_id(connection));
        uint* attributes = stackalloc uint[] { Backdrop, Events };
        uint* style = stackalloc uint[] { Ink, Backdrop, OpenFont() };
        (ushort width, ushort height) = ((ushort)session.Surface.Header.Width, (ushort)session.Surface.Header.Height);
        ReadOnlySpan<byte> name = "_XEMBED_INFO"u8;
        uint embedInfo = Ask<uint>(connection, xcb_intern_atom(connection, 0, (ushort)name.Length, name), offset: 8);
        _ = xcb_create_window(
            connection, 0, window, (uint)parent, 0, 0, width, height, 0, 0, 0, BackPixel | EventMask, attributes);

        // Version 0, and mapped: a GTK socket shows only a child that says so.
        _ = xcb_change_property(connection, 0, window, embedInfo, embedInfo, 32, 2, [0, 1]);
        _ = xcb_create_gc(connection, pen, window, Foreground | Background | Font, style);
        _ = xcb_map_window(connection, window);

        // A round trip, since hosts look for the child as soon as this returns.
        _ = IsVisible;
        keyboard = new X11Keyboard(connection, window, Events, session);
        thread = new Thread(Run, StackBytes) { IsBackground = true, Name = "rta frame" };
        thread.Start();
    }

    private bool IsVisible =>
        Ask<byte>(connection, xcb_get_window_attributes(connection, window), offset: 26) == Viewable;

    public void Resize(int width, int height)
    {
        uint* size = stackalloc uint[] { (uint)width, (uint)height };
        _ = xcb_configure_window(connection, window, (ushort)WidthAndHeight, size);
    }

    public void Dispose()
    {
        isClosing = true;
        thread.Join();

        // Only now: the thread also ends when the server goes, and the DAW may resize after that.
        xcb_disconnect(connection);
    }

    private uint OpenFont()
    {
        uint font = xcb_generate_id(connection);
        void* error = xcb_request_check(connection, xcb_open_font_checked(connection, font, 5, "10x20"u8));
        if (error != null)
        {
            // The one font that every server has.
            _ = xcb_open_font_checked(connection, font, 5, "fixed"u8);
        }

        NativeMemory.Free(error);
        return font;
    }

    private void Run()
    {
        Posix.BlockBrokenPipeSignal();
        while (!isClosing && xcb_connection_has_error(connection) == 0)
        {
            bool mustPaint = false;
            for (InputEvent* next; (next = xcb_poll_for_event(connection)) != null; NativeMemory.Free(next))
            {
                mustPaint |= (next->Type & 0x7F) == Expose;
                keyboard.Notice(*next);
                Take(*next);
            }

            // A picture that is never shown is never followed by another, so a hidden editor draws nothing.
            if ((session.Tick() || mustPaint) && IsVisible)
            {
                Paint();
            }

            keyboard.Hold(session.WantsKeys);
            _ = xcb_flush(connection);
            Thread.Sleep(TickMilliseconds);
        }

        keyboard.Hold(false);
        _ = xcb_destroy_window(connection, window);
        _ = Ask<uint>(connection, xcb_get_input_focus(connection), offset: 8);
    }

    private void Paint()
    {
        if (session.Notice is { } notice)
        {
            Write(notice);
            return;
        }

        EditorSurface surface = session.Surface;
        int drawn = surface.Header.Drawn;
        (int width, int height) = surface.PictureSize;
        for (int top = 0, rows; top < height && width > 0; top += rows)
        {
            rows = Math.Min(StripBytes / (4 * width), height - top);
            _ = xcb_put_image(
                connection, ZPixmap, window, pen, (ushort)width, (ushort)rows, 0, (short)top, 0, depth,
                (uint)(4 * width * rows), surface.Pixels + (4 * width * top));
        }

        surface.Header.Shown = drawn;
    }

    private void Write(ReadOnlySpan<char> notice)
    {
        byte* text = stackalloc byte[byte.MaxValue];
        short y = Margin;
        _ = xcb_clear_area(connection, 0, window, 0, 0, 0, 0);
        foreach (Range line in notice.Split('\n'))
        {
            Ascii.FromUtf16(notice[line], new Span<byte>(text, byte.MaxValue), out int length);
            _ = xcb_image_text_8(connection, (byte)length, window, pen, Margin, y += LineHeight, text);
        }
    }

    private void Take(in InputEvent taken)
    {
        const int ShiftMask = 0x1, ControlMask = 0x4, LeftButtonMask = 0x100;
        InputModifiers modifiers = ((taken.State & ShiftMask) != 0 ? InputModifiers.Shift : 0)
            | ((taken.State & ControlMask) != 0 ? InputModifiers.Control : 0)
            | ((taken.State & LeftButtonMask) != 0 ? InputModifiers.LeftButton : 0);
        var move = new EditorInput(InputKind.Move, taken.X, taken.Y, 0, modifiers);
        EditorInput? input = (taken.Type & 0x7F, taken.Detail) switch
        {
            (Motion or Leave, _) => move,
            (ButtonPress, 1 or 3) => move with { Kind = InputKind.Down, Value = taken.Detail / 3 },
            (ButtonRelease, 1 or 3) => move with { Kind = InputKind.Up, Value = taken.Detail / 3 },
            (ButtonPress, 4 or 5) => move with { Kind = InputKind.Wheel, Value = taken.Detail == 4 ? 120 : -120 },
            (KeyPress, _) => move with { Kind = InputKind.KeyDown, Value = taken.Detail - X11Keyboard.FirstKeyCode },
            (KeyRelease, _) => move with { Kind = InputKind.KeyUp, Value = taken.Detail - X11Keyboard.FirstKeyCode },
            _ => null,
        };
        if (input is { } known)
        {
            session.Take(known);
        }

        if (input?.Kind == InputKind.KeyDown && (taken.State & ControlMask) == 0 && TextOf(taken) is > 0 and int text)
        {
            session.Take(new EditorInput(InputKind.Text, Value: text));
        }
    }

    /// <summary>The Latin-1 or Unicode character of a key, or 0. There is no input method, and no dead key.</summary>
    private int TextOf(in InputEvent key)
    {
        const int Shift = 0x1, CapsLock = 0x2, NumLock = 0x10, Keypad = 0xFF80, Unicode = 0x1000000;
        ulong both = Ask<ulong>(connection, xcb_get_keyboard_mapping(connection, key.Detail, 1), offset: 32);
        (int plain, int shifted) = ((int)both, (int)(both >> 32));
        bool isLocked = (key.State & CapsLock) != 0 && plain < 0x100 && char.IsLetter((char)plain);
        int symbol = ((key.State & Shift) != 0) != isLocked && shifted != 0 ? shifted : plain;
        return (key.State & NumLock) != 0 && shifted - Keypad is >= '*' and <= '9' ? shifted - Keypad
            : symbol is >= ' ' and < 0x100 ? symbol
            : symbol - Unicode is >= 0x100 and <= char.MaxValue ? symbol - Unicode
            : 0;
    }
}
