using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Plugin.Editing;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>
/// The editor in the DAW's frame or, floating, the separate window; and the track's name that labels it.
/// </summary>
internal static unsafe class ClapWindow
{
    public static readonly Gui* Table = Native.Keep(new Gui
    {
        IsApiSupported = &IsApiSupported,
        GetPreferredApi = &GetPreferredApi,
        Create = &Create,
        Destroy = &Destroy,
        SetScale = &SetScale,
        GetSize = &GetSize,
        CanResize = &CanResize,
        GetResizeHints = &GetResizeHints,
        AdjustSize = &AdjustSize,
        SetSize = &SetSize,
        SetParent = &SetParent,
        SetTransient = &StayApart,
        SuggestTitle = &KeepOwnTitle,
        Show = &Show,
        Hide = &Hide,
    });

    public static readonly TrackListener* TrackTable = Native.Keep(new TrackListener { Changed = &ReadTrackName });

    private static readonly byte* Api = Native.KeepText(OperatingSystem.IsWindows() ? "win32" : OperatingSystem.IsMacOS() ? "cocoa" : "x11");

    private static bool Supports(byte* api, bool isFloating) =>
        isFloating || (Editor.CanEmbed && Native.Bytes(api).SequenceEqual(Native.Bytes(Api)));

    private static Editor EditorOf(PluginTable* self) => ClapPlugin.Of(self).Instance.Editor;

    [UnmanagedCallersOnly]
    private static bool IsApiSupported(PluginTable* self, byte* api, bool isFloating) => Supports(api, isFloating);

    [UnmanagedCallersOnly]
    private static bool GetPreferredApi(PluginTable* self, byte** api, bool* isFloating)
    {
        *api = Api;
        *isFloating = !Editor.CanEmbed;
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool Create(PluginTable* self, byte* api, bool isFloating)
    {
        ClapPlugin.Of(self).IsFloating = isFloating;
        return Supports(api, isFloating);
    }

    [UnmanagedCallersOnly]
    private static bool SetScale(PluginTable* self, double factor)
    {
        Editor editor = EditorOf(self);
        (int, int) before = editor.Size;
        bool isTaken = Editor.CanEmbed && editor.SetScale(factor);
        if (editor.IsOpen && editor.Size != before)
        {
            // A host that agrees need not call set_size.
            editor.Resize(editor.Size.Width, editor.Size.Height);
            ClapPlugin.Of(self).Host.RequestResize(editor.Size);
        }

        return isTaken;
    }

    [UnmanagedCallersOnly]
    private static bool GetSize(PluginTable* self, uint* width, uint* height)
    {
        (*width, *height) = ((uint, uint))EditorOf(self).Size;
        return !ClapPlugin.Of(self).IsFloating;
    }

    [UnmanagedCallersOnly]
    private static bool CanResize(PluginTable* self) => !ClapPlugin.Of(self).IsFloating;

    [UnmanagedCallersOnly]
    private static bool GetResizeHints(PluginTable* self, ResizeHints* hints)
    {
        *hints = new ResizeHints { CanResizeHorizontally = true, CanResizeVertically = true };
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool AdjustSize(PluginTable* self, uint* width, uint* height)
    {
        (*width, *height) = ((uint, uint))EditorOf(self).Constrain(*width, *height);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool SetSize(PluginTable* self, uint width, uint height)
    {
        EditorOf(self).Resize(width, height);
        return EditorOf(self).Size == ((int)width, (int)height);
    }

    [UnmanagedCallersOnly]
    private static bool SetParent(PluginTable* self, HostWindow* parent)
    {
        ClapPlugin plugin = ClapPlugin.Of(self);
        plugin.Parent = parent != null && !plugin.IsFloating ? parent->Handle : 0;
        return plugin.Parent != 0 && plugin.Instance.Editor.Open(plugin.Parent);
    }

    [UnmanagedCallersOnly]
    private static bool StayApart(PluginTable* self, HostWindow* owner) => false;

    [UnmanagedCallersOnly]
    private static void KeepOwnTitle(PluginTable* self, byte* title)
    {
    }

    [UnmanagedCallersOnly]
    private static bool Show(PluginTable* self)
    {
        ClapPlugin plugin = ClapPlugin.Of(self);
        return plugin.IsFloating
            ? plugin.Host.ShowsWindow = plugin.Instance.OpenWindow()
            : EditorOf(self).IsOpen || (plugin.Parent != 0 && EditorOf(self).Open(plugin.Parent));
    }

    [UnmanagedCallersOnly]
    private static bool Hide(PluginTable* self) => Close(ClapPlugin.Of(self));

    [UnmanagedCallersOnly]
    private static void Destroy(PluginTable* self)
    {
        Close(ClapPlugin.Of(self));
        ClapPlugin.Of(self).Parent = 0;
    }

    [UnmanagedCallersOnly]
    private static void ReadTrackName(PluginTable* self) => ClapPlugin.Of(self).Host.ReadTrackName(ClapPlugin.Of(self).Instance);

    private static bool Close(ClapPlugin plugin)
    {
        try
        {
            plugin.Instance.Editor.Close();
            if (plugin.IsFloating)
            {
                plugin.Host.ShowsWindow = false;
                plugin.Instance.Window.Close();
            }

            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
