using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>Has what plugins print go to standard error, so that it does not get between lines of JSON.</summary>
internal static unsafe partial class StandardOutput
{
    private const string Kernel = "kernel32.dll";
    private const int Output = -11, Errors = -12;

    private static readonly Lazy<nint> FirstHandle = new(() => GetStdHandle(Output));

    /// <summary>The true standard output, which Windows no longer names once a plugin was loaded. Any thread.</summary>
    [SupportedOSPlatform("windows")]
    public static nint WindowsHandle => FirstHandle.Value;

    /// <summary>Before a plugin is loaded.</summary>
    public static void KeepPluginsOff()
    {
        if (OperatingSystem.IsLinux())
        {
            DivertOnLinux();
        }
        else if (OperatingSystem.IsWindows())
        {
            DivertOnWindows();
        }
    }

    private static void DivertOnLinux()
    {
        nint program = NativeLibrary.GetMainProgramHandle();
        if (NativeLibrary.TryGetExport(program, "stdout", out nint output)
            && NativeLibrary.TryGetExport(program, "stderr", out nint errors))
        {
            *(nint*)output = *(nint*)errors;
        }
    }

    /// <summary>A plugin asks Windows for the handle, or shares a C library that has asked already.</summary>
    [SupportedOSPlatform("windows")]
    private static void DivertOnWindows()
    {
        const uint ProtectedFromClosing = 2;
        (nint own, nint errors) = (WindowsHandle, GetStdHandle(Errors));

        // _dup2 closes the handle that it replaces, and rta goes on writing to that one.
        if (errors is 0 or -1 || GetStdHandle(Output) != own || own == errors
            || SetHandleInformation(own, ProtectedFromClosing, ProtectedFromClosing) == 0)
        {
            return;
        }

        foreach (string name in (string[])["ucrtbase.dll", "msvcrt.dll"])
        {
            if (GetModuleHandleW(name) is not 0 and nint library
                && NativeLibrary.TryGetExport(library, "_dup2", out nint duplicate))
            {
                _ = ((delegate* unmanaged[Cdecl]<int, int, int>)duplicate)(2, 1);
            }
        }

        _ = SetStdHandle(Output, errors);
    }

    [LibraryImport(Kernel)]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport(Kernel)]
    private static partial int SetStdHandle(int stream, nint handle);

    [LibraryImport(Kernel)]
    private static partial int SetHandleInformation(nint handle, uint mask, uint flags);

    [LibraryImport(Kernel, StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint GetModuleHandleW(string name);
}
