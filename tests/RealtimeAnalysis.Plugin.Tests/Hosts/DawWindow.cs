using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Windowing;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

/// <summary>
/// The X11 window that a DAW gives to an editor. It has the keyboard, and counts the keys that reach it.
/// </summary>
internal sealed unsafe partial class DawWindow : IDisposable
{
    private const string Library = "libxcb.so.1";

    private readonly nint connection = Xcb.xcb_connect(null, null);
    private readonly uint window;
    private int keys;

    public DawWindow(short left = 0, ushort width = 1280, ushort height = 720)
    {
        uint root = *xcb_setup_roots_iterator(xcb_get_setup(connection)).Screen;
        uint* values = stackalloc uint[] { 0, Xcb.KeyEvents };
        window = Xcb.xcb_generate_id(connection);
        _ = Xcb.xcb_create_window(
            connection, 0, window, root, left, 0, width, height, 0, 0, 0, Xcb.BackPixel | Xcb.EventMask, values);
        _ = Xcb.xcb_map_window(connection, window) | Xcb.xcb_set_input_focus(connection, 1, window, 0);
        _ = HasFocus;
    }

    public nint Handle => (nint)window;

    public bool HasFocus => Xcb.Ask<uint>(connection, Xcb.xcb_get_input_focus(connection), offset: 8) == window;

    public int Children => Xcb.Ask<ushort>(connection, xcb_query_tree(connection, window), offset: 16);

    public (int Width, int Height) ChildSize
    {
        get
        {
            uint both = Xcb.Ask<uint>(connection, Xcb.xcb_get_geometry(connection, Child), offset: 16);
            return ((ushort)both, (int)(both >> 16));
        }
    }

    public int KeyPresses
    {
        get
        {
            for (Xcb.InputEvent* next; (next = Xcb.xcb_poll_for_event(connection)) != null; NativeMemory.Free(next))
            {
                keys += next->Type == Xcb.KeyPress ? 1 : 0;
            }

            return keys;
        }
    }

    /// <summary>The frame's own words have one colour on another.</summary>
    public bool ShowsWords => Pixels(0, 0, 640, 120).Distinct().Count() == 2;

    public bool ShowsEditor => Pixels(0, 0, 640, 120).Distinct().Count() > 50;

    private uint Child => Xcb.Ask<uint>(connection, xcb_query_tree(connection, window), offset: 32);

    /// <summary>Makes this process's plugins and windows use a display.</summary>
    public static void UseDisplay(string display) => Published.SetVariable("DISPLAY", display);

    /// <summary>The ids of the processes that draw this process's editors.</summary>
    public static List<int> EditorProcesses() =>
    [
        .. Directory.GetDirectories("/proc").Select(Path.GetFileName).Where(name => name.All(char.IsAsciiDigit))
            .Select(int.Parse).Where(id =>
                CommandOf(id).Contains($"\0rta-editor-{Environment.ProcessId}-", StringComparison.Ordinal)),
    ];

    /// <summary>The sockets and shared memory that this process has open, which is all that an editor opens.</summary>
    public static int OpenFiles() => new DirectoryInfo("/proc/self/fd").GetFileSystemInfos().Count(file =>
        file.LinkTarget is { } target
        && (target.StartsWith("socket:", StringComparison.Ordinal)
            || target.Contains("rta-editor", StringComparison.Ordinal)));

    public uint[] Pixels(short x, short y, ushort width, ushort height)
    {
        uint cookie = xcb_get_image(connection, Xcb.ZPixmap, window, x, y, width, height, uint.MaxValue);
        var reply = (byte*)Xcb.xcb_wait_for_reply(connection, cookie, null);
        uint[] pixels = [.. new Span<uint>(reply + 32, width * height)];
        NativeMemory.Free(reply);
        return pixels;
    }

    public void Dispose() => Xcb.xcb_disconnect(connection);

    private static string CommandOf(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/cmdline");
        }
        catch (IOException)
        {
            return "";
        }
    }

    [LibraryImport(Library)]
    private static partial nint xcb_get_setup(nint connection);

    [LibraryImport(Library)]
    private static partial ScreenIterator xcb_setup_roots_iterator(nint setup);

    [LibraryImport(Library)]
    private static partial uint xcb_query_tree(nint connection, uint window);

    [LibraryImport(Library)]
    private static partial uint xcb_get_image(
        nint connection, byte format, uint window, short x, short y, ushort width, ushort height, uint planes);

    [StructLayout(LayoutKind.Sequential)]
    private struct ScreenIterator
    {
        public uint* Screen;
        public int Left, Index;
    }
}
