using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using RealtimeAnalysis.Abi.Windowing;

namespace RealtimeAnalysis.Plugin.Tests.Guest;

/// <summary>The window that a DAW on Windows gives to an editor, and that DAW's message loop.</summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class GuestWindow
{
    private const string User = "user32.dll";
    private const uint VisiblePopup = 0x90000000, Remove = 1;

    public static nint Create(int width, int height)
    {
        nint procedure = NativeLibrary.GetExport(NativeLibrary.Load(User), "DefWindowProcW");
        fixed (char* name = "Test DAW")
        {
            User32.WindowClass kind =
                new() { Name = name, Procedure = (delegate* unmanaged<nint, uint, nint, nint, nint>)procedure };
            _ = User32.RegisterClassW(&kind);
            return User32.CreateWindowExW(0, name, name, VisiblePopup, 0, 0, width, height, 0, 0, 0, 0);
        }
    }

    public static void Pump()
    {
        long* message = stackalloc long[8];
        for (int count = 0; count < 50 && PeekMessageW(message, 0, 0, 0, Remove) != 0; count++)
        {
            _ = TranslateMessage(message);
            _ = DispatchMessageW(message);
        }
    }

    [LibraryImport(User)]
    private static partial int PeekMessageW(long* message, nint window, uint first, uint last, uint flags);

    [LibraryImport(User)]
    private static partial int TranslateMessage(long* message);

    [LibraryImport(User)]
    private static partial nint DispatchMessageW(long* message);
}
