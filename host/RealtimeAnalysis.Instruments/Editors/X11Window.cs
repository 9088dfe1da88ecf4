using System.Runtime.InteropServices;
using System.Text;
using static RealtimeAnalysis.Abi.Windowing.Xcb;

namespace RealtimeAnalysis.Instruments.Editors;

internal sealed unsafe class X11Window : EditorWindow
{
    private const uint AtomType = 4, NameProperty = 39, HintsProperty = 40, HintsType = 41;

    private readonly nint connection;
    private readonly uint window, deleteWindow, embed;

    public X11Window(IEditor editor, string title)
        : base(editor)
    {
        int screen = 0;
        connection = xcb_connect(null, &screen);
        if (xcb_connection_has_error(connection) != 0)
        {
            xcb_disconnect(connection);
            throw new InvalidDataException("its editor needs an X11 display");
        }

        Screens screens = xcb_setup_roots_iterator(xcb_get_setup(connection));
        for (; screen > 0; screen--)
        {
            xcb_screen_next(&screens);
        }

        (window, deleteWindow, embed) = (xcb_generate_id(connection), Atom("WM_DELETE_WINDOW"u8), Atom("_XEMBED"u8));
        uint* attributes = stackalloc uint[] { 0, OwnAndChildrensStructure };
        _ = xcb_create_window(
            connection, 0, window, *screens.Current, 0, 0, 1, 1, 0, 0, 0, BackPixel | EventMask, attributes);
        _ = xcb_change_property(connection, 0, window, Atom("WM_PROTOCOLS"u8), AtomType, 32, 1, [deleteWindow]);
        byte[] name = Encoding.UTF8.GetBytes(title);
        foreach (uint property in (ReadOnlySpan<uint>)[NameProperty, Atom("_NET_WM_NAME"u8)])
        {
            _ = xcb_change_text_property(
                connection, 0, window, property, Atom("UTF8_STRING"u8), 8, (uint)name.Length, name);
        }
    }

    public override nint Handle => (nint)window;

    public override void Show()
    {
        uint above = 0;
        _ = xcb_map_window(connection, window);
        _ = xcb_configure_window(connection, window, (ushort)StackMode, &above);
        WaitForServer();
    }

    public override void Serve()
    {
        (int Width, int Height)? dragged = null;
        for (uint* next; (next = (uint*)xcb_poll_for_event(connection)) != null; NativeMemory.Free(next))
        {
            switch (*next & 0x7F)
            {
                case ClientMessage:
                    WasClosed |= next[3] == deleteWindow;
                    break;
                case ConfigureNotify when next[2] == window:
                    dragged = (((ushort*)next)[10], ((ushort*)next)[11]);
                    break;
                case CreateNotify:
                    Embed(next[2]);
                    break;
            }
        }

        // Only the last counts: those before it may answer sizes that the editor has since changed.
        if (dragged is (int width, int height))
        {
            OnResized(width, height);
        }

        WasClosed |= xcb_connection_has_error(connection) != 0;
    }

    protected override void SetSize(int width, int height)
    {
        const uint HasLeastAndMost = 0x30;
        uint* size = stackalloc uint[] { (uint)width, (uint)height };
        Span<uint> hints = stackalloc uint[18];
        hints[0] = CanResize ? 0 : HasLeastAndMost;
        (hints[5], hints[6], hints[7], hints[8]) = (size[0], size[1], size[0], size[1]);
        _ = xcb_change_property(connection, 0, window, HintsProperty, HintsType, 32, (uint)hints.Length, hints);
        _ = xcb_configure_window(connection, window, (ushort)WidthAndHeight, size);
        WaitForServer();
    }

    protected override void Destroy() => xcb_disconnect(connection);

    /// <summary>The editor has a connection of its own, on which the window must already be as we left it.</summary>
    private void WaitForServer() => _ = Ask<uint>(connection, xcb_get_input_focus(connection), offset: 8);

    /// <summary>
    /// Toolkits that speak XEmbed stay hidden until they are told that they are embedded, and active.
    /// </summary>
    private void Embed(uint child)
    {
        const uint Embedded = 0, Activated = 1, Focused = 4;
        uint* message = stackalloc uint[] { ClientMessage | (32 << 8), child, embed, 0, 0, 0, window, 0 };
        foreach (uint news in (ReadOnlySpan<uint>)[Embedded, Activated, Focused])
        {
            message[4] = news;
            _ = xcb_send_event(connection, 0, child, 0, message);
        }

        _ = xcb_flush(connection);
    }

    private uint Atom(ReadOnlySpan<byte> name) =>
        Ask<uint>(connection, xcb_intern_atom(connection, 0, (ushort)name.Length, name), offset: 8);
}
