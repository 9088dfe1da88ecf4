using System.Runtime.InteropServices;
using static RealtimeAnalysis.Abi.Windowing.User32;

namespace RealtimeAnalysis.Abi.Windowing;

/// <summary>Lets a Win32 window's procedure find the object that takes its messages. The window's thread.</summary>
internal sealed class WindowTie<T>
    where T : class
{
    private GCHandle<T> handle;

    public WindowTie(nint window, T owner)
    {
        handle = new GCHandle<T>(owner);
        _ = SetWindowLongPtrW(window, UserData, GCHandle<T>.ToIntPtr(handle));
    }

    /// <summary>Null while the window is being made or destroyed.</summary>
    public static T? OwnerOf(nint window) =>
        GetWindowLongPtrW(window, UserData) is not 0 and nint tied ? GCHandle<T>.FromIntPtr(tied).Target : null;

    /// <param name="window">0 if it has gone with its parent.</param>
    public void Destroy(nint window)
    {
        if (window != 0)
        {
            _ = SetWindowLongPtrW(window, UserData, 0);
            _ = DestroyWindow(window);
        }

        handle.Dispose();
    }
}
