using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>The window as a floating editor, and the track's name that labels it. It cannot be embedded, being another process.</summary>
internal static unsafe class ClapWindow
{
    public static readonly Gui* Table = Native.Keep(new Gui
    {
        IsApiSupported = &OnlyFloats,
        GetPreferredApi = &GetPreferredApi,
        Create = &OnlyFloats,
        Destroy = &Destroy,
        SetScale = &Decline,
        GetSize = &Decline,
        CanResize = &Decline,
        GetResizeHints = &Decline,
        AdjustSize = &Decline,
        SetSize = &Decline,
        SetParent = &Decline,
        SetTransient = &Decline,
        SuggestTitle = &KeepOwnTitle,
        Show = &Show,
        Hide = &Hide,
    });

    public static readonly TrackListener* TrackTable = Native.Keep(new TrackListener { Changed = &ReadTrackName });

    private static readonly byte* Api = Native.KeepText(OperatingSystem.IsWindows() ? "win32" : OperatingSystem.IsMacOS() ? "cocoa" : "x11");

    [UnmanagedCallersOnly]
    private static bool OnlyFloats(PluginTable* self, byte* api, bool isFloating) => isFloating;

    [UnmanagedCallersOnly]
    private static bool GetPreferredApi(PluginTable* self, byte** api, bool* isFloating)
    {
        *api = Api;
        return *isFloating = true;
    }

    [UnmanagedCallersOnly]
    private static bool Decline(PluginTable* self) => false;

    [UnmanagedCallersOnly]
    private static void KeepOwnTitle(PluginTable* self, byte* title)
    {
    }

    [UnmanagedCallersOnly]
    private static bool Show(PluginTable* self) => ClapPlugin.Of(self).Host.ShowsWindow = ClapPlugin.Of(self).Instance.OpenWindow();

    [UnmanagedCallersOnly]
    private static bool Hide(PluginTable* self) => Close(ClapPlugin.Of(self));

    [UnmanagedCallersOnly]
    private static void Destroy(PluginTable* self) => Close(ClapPlugin.Of(self));

    [UnmanagedCallersOnly]
    private static void ReadTrackName(PluginTable* self) => ClapPlugin.Of(self).Host.ReadTrackName(ClapPlugin.Of(self).Instance);

    private static bool Close(ClapPlugin plugin)
    {
        try
        {
            plugin.Host.ShowsWindow = false;
            plugin.Instance.Window.Close();
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
