using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Plugin.Window;

/// <summary>Child processes on Windows. <c>Process</c> allocates whenever it is asked whether one has ended.</summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class Win32
{
    private const string Kernel = "kernel32.dll";
    private const uint WithoutConsole = 0x08, NormalPriority = 0x20, TimedOut = 0x102, EndingMilliseconds = 1000;

    /// <summary>
    /// Returns the process's handle, or 0. The child gets none of the DAW's open files, nor its priority.
    /// </summary>
    /// <param name="arguments">None may hold a quotation mark or end in a backslash, as no file's path does.</param>
    public static nint Spawn(string program, string[] arguments)
    {
        string[] words = [program, .. arguments];
        char[] commandLine = [.. string.Join(' ', words.Select(word => $"\"{word}\"")), '\0'];
        StartupInfo startup = new() { Size = sizeof(StartupInfo) };
        ProcessInformation started;
        fixed (char* path = program, line = commandLine)
        {
            const uint Flags = WithoutConsole | NormalPriority;
            if (CreateProcessW(path, line, 0, 0, inherits: 0, Flags, 0, 0, &startup, &started) == 0)
            {
                return 0;
            }
        }

        Release(started.Thread);
        return started.Process;
    }

    public static bool HasEnded(nint process) => WaitForSingleObject(process, 0) != TimedOut;

    public static void End(nint process)
    {
        if (TerminateProcess(process, 1) != 0)
        {
            _ = WaitForSingleObject(process, EndingMilliseconds);
        }
    }

    public static void Release(nint handle) => _ = CloseHandle(handle);

    [LibraryImport(Kernel)]
    private static partial int CreateProcessW(
        char* program,
        char* commandLine,
        nint processSecurity,
        nint threadSecurity,
        int inherits,
        uint flags,
        nint environment,
        nint folder,
        StartupInfo* startup,
        ProcessInformation* started);

    [LibraryImport(Kernel)]
    private static partial uint WaitForSingleObject(nint handle, uint milliseconds);

    [LibraryImport(Kernel)]
    private static partial int TerminateProcess(nint process, uint exitCode);

    [LibraryImport(Kernel)]
    private static partial int CloseHandle(nint handle);

    [StructLayout(LayoutKind.Sequential, Size = 104)]
    private struct StartupInfo
    {
        public int Size;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct ProcessInformation
    {
        public nint Process, Thread;
        public int ProcessId, ThreadId;
    }
}
