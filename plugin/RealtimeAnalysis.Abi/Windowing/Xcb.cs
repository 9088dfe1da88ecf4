using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Abi.Windowing;

/// <summary>X11 through XCB. Xlib would end the whole DAW on an error, such as a parent that has gone.</summary>
/// <remarks>A request returns its cookie, and the caller frees each reply and event.</remarks>
internal static unsafe partial class Xcb
{
    public const int KeyPress = 2, KeyRelease = 3, ButtonPress = 4, ButtonRelease = 5, Motion = 6, Leave = 8;
    public const int FocusOut = 10, Expose = 12;
    public const int CreateNotify = 16, ConfigureNotify = 22, ClientMessage = 33;
    public const uint OwnAndChildrensStructure = 0xA0000, StackMode = 0x40;
    public const uint KeyEvents = 0x3, PointerEvents = 0x6C, ExposeEvents = 0x8000, FocusEvents = 0x200000;
    public const uint BackPixel = 0x2, EventMask = 0x800, WidthAndHeight = 0xC;
    public const uint Foreground = 0x4, Background = 0x8, Font = 0x4000;
    public const byte ZPixmap = 2, Viewable = 2, RevertToParent = 2;

    private const string Library = "libxcb.so.1";

    [LibraryImport(Library)]
    public static partial nint xcb_connect(byte* display, int* screen);

    [LibraryImport(Library)]
    public static partial int xcb_connection_has_error(nint connection);

    [LibraryImport(Library)]
    public static partial void xcb_disconnect(nint connection);

    [LibraryImport(Library)]
    public static partial int xcb_flush(nint connection);

    [LibraryImport(Library)]
    public static partial uint xcb_generate_id(nint connection);

    [LibraryImport(Library)]
    public static partial InputEvent* xcb_poll_for_event(nint connection);

    [LibraryImport(Library)]
    public static partial void* xcb_wait_for_reply(nint connection, uint cookie, void** error);

    [LibraryImport(Library)]
    public static partial void* xcb_request_check(nint connection, uint cookie);

    [LibraryImport(Library)]
    public static partial uint xcb_create_window(
        nint connection, byte depth, uint window, uint parent, short x, short y, ushort width, ushort height,
        ushort border, ushort kind, uint visual, uint mask, uint* values);

    [LibraryImport(Library)]
    public static partial uint xcb_change_window_attributes(nint connection, uint window, uint mask, uint* values);

    [LibraryImport(Library)]
    public static partial uint xcb_configure_window(nint connection, uint window, ushort mask, uint* values);

    [LibraryImport(Library)]
    public static partial uint xcb_map_window(nint connection, uint window);

    [LibraryImport(Library)]
    public static partial uint xcb_destroy_window(nint connection, uint window);

    [LibraryImport(Library)]
    public static partial uint xcb_get_geometry(nint connection, uint window);

    [LibraryImport(Library)]
    public static partial uint xcb_get_window_attributes(nint connection, uint window);

    [LibraryImport(Library)]
    public static partial uint xcb_intern_atom(nint connection, byte mustExist, ushort length, ReadOnlySpan<byte> name);

    [LibraryImport(Library)]
    public static partial uint xcb_change_property(
        nint connection, byte mode, uint window, uint property, uint type, byte bits, uint count,
        ReadOnlySpan<uint> values);

    [LibraryImport(Library, EntryPoint = "xcb_change_property")]
    public static partial uint xcb_change_text_property(
        nint connection, byte mode, uint window, uint property, uint type, byte bits, uint count,
        ReadOnlySpan<byte> text);

    [LibraryImport(Library)]
    public static partial uint xcb_open_font_checked(
        nint connection, uint font, ushort length, ReadOnlySpan<byte> name);

    [LibraryImport(Library)]
    public static partial uint xcb_create_gc(nint connection, uint pen, uint window, uint mask, uint* values);

    [LibraryImport(Library)]
    public static partial uint xcb_clear_area(
        nint connection, byte exposes, uint window, short x, short y, ushort width, ushort height);

    [LibraryImport(Library)]
    public static partial uint xcb_image_text_8(
        nint connection, byte length, uint window, uint pen, short x, short y, byte* text);

    [LibraryImport(Library)]
    public static partial uint xcb_put_image(
        nint connection, byte format, uint window, uint pen, ushort width, ushort height, short x, short y, byte pad,
        byte depth, uint length, byte* pixels);

    [LibraryImport(Library)]
    public static partial uint xcb_get_input_focus(nint connection);

    [LibraryImport(Library)]
    public static partial uint xcb_query_keymap(nint connection);

    [LibraryImport(Library)]
    public static partial uint xcb_set_input_focus(nint connection, byte revertTo, uint window, uint time);

    [LibraryImport(Library)]
    public static partial uint xcb_get_keyboard_mapping(nint connection, byte first, byte count);

    [LibraryImport(Library)]
    public static partial nint xcb_get_setup(nint connection);

    [LibraryImport(Library)]
    public static partial Screens xcb_setup_roots_iterator(nint setup);

    [LibraryImport(Library)]
    public static partial void xcb_screen_next(Screens* screens);

    [LibraryImport(Library)]
    public static partial uint xcb_send_event(nint connection, byte propagates, uint window, uint mask, void* sent);

    /// <summary>A screen starts with its root window.</summary>
    public struct Screens
    {
        public uint* Current;
        public int Remaining, Index;
    }

    /// <summary>A key's, button's or motion's event. Every other kind has its type and detail there too.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct InputEvent
    {
        [FieldOffset(0)] public byte Type;
        [FieldOffset(1)] public byte Detail;
        [FieldOffset(4)] public uint Time;
        [FieldOffset(24)] public short X;
        [FieldOffset(26)] public short Y;
        [FieldOffset(28)] public ushort State;
    }

    /// <summary>Waits for a reply, and reads the field at an offset. 0 if the request failed.</summary>
    public static T Ask<T>(nint connection, uint cookie, int offset) where T : unmanaged
    {
        var reply = (byte*)xcb_wait_for_reply(connection, cookie, null);
        T field = reply == null ? default : *(T*)(reply + offset);
        NativeMemory.Free(reply);
        return field;
    }
}
