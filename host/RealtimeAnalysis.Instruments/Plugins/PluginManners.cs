using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>What plugins take for granted of the process that they are loaded into.</summary>
internal static unsafe class PluginManners
{
    public static void AllowFor()
    {
        StandardOutput.KeepPluginsOff();
        if (OperatingSystem.IsLinux())
        {
            ForgiveXErrors();
        }
    }

    /// <summary>
    /// Xlib ends the process at any request that the server refuses, unless it has a handler. A DAW's toolkit sets
    /// one, so editors make such requests freely: JUCE's do where no window manager runs.
    /// </summary>
    private static void ForgiveXErrors()
    {
        if (NativeLibrary.TryLoad("libX11.so.6", out nint xlib))
        {
            var setHandler = (delegate* unmanaged<delegate* unmanaged<nint, nint, int>, nint>)
                NativeLibrary.GetExport(xlib, "XSetErrorHandler");
            _ = setHandler(&Ignore);
        }
    }

    [UnmanagedCallersOnly]
    private static int Ignore(nint display, nint error) => 0;
}
