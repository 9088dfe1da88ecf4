using System.Collections;
using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Plugin.Window;

/// <summary>Child processes and signals on Linux and macOS, with nothing changed for the rest of the DAW.</summary>
/// <remarks><c>Process</c> would install its own handler for SIGCHLD.</remarks>
internal static unsafe partial class Posix
{
    private const string Libc = "libc";
    private const int KillSignal = 9, BrokenPipeSignal = 13, NoHang = 1;
    private const int StandardStreams = 3, ReadWrite = 2, GetFlags = 1;
    private const short ResetsHandlers = 0x04, SetsMask = 0x08, AppleClosesFiles = 0x4000;

    // Larger than any system's signal set, spawn attributes or file actions.
    private const int OpaqueLongs = 128;

    /// <summary>A write to a window that has just died must not end the DAW.</summary>
    public static void BlockBrokenPipeSignal()
    {
        if (!OperatingSystem.IsWindows())
        {
            long* signals = stackalloc long[OpaqueLongs];
            _ = sigemptyset(signals) | sigaddset(signals, BrokenPipeSignal) | pthread_sigmask(OperatingSystem.IsMacOS() ? 1 : 0, signals, null);
        }
    }

    /// <summary>Returns the process id, or 0. The child gets none of the DAW's open devices, signal settings or bundled libraries.</summary>
    /// <param name="sharedFile">Unless it is -1, the child has it as the descriptor after its standard streams.</param>
    public static int Spawn(string program, string[] arguments, int sharedFile = -1)
    {
        IEnumerable<string> environment = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Where(variable => variable.Key is not ("LD_LIBRARY_PATH" or "LD_PRELOAD" or "DYLD_FALLBACK_LIBRARY_PATH"))
            .Select(variable => $"{variable.Key}={variable.Value}");
        long* actions = stackalloc long[OpaqueLongs], attributes = stackalloc long[OpaqueLongs], none = stackalloc long[OpaqueLongs], all = stackalloc long[OpaqueLongs];
        int firstClosed = StandardStreams + (sharedFile < 0 ? 0 : 1);
        int failure = posix_spawn_file_actions_init(actions) | posix_spawnattr_init(attributes) | sigemptyset(none) | sigfillset(all)
            | posix_spawnattr_setsigmask(attributes, none) | posix_spawnattr_setsigdefault(attributes, all)
            | posix_spawnattr_setflags(attributes, (short)(ResetsHandlers | SetsMask | (OperatingSystem.IsMacOS() ? AppleClosesFiles : 0)))
            | (sharedFile < 0 ? 0 : posix_spawn_file_actions_adddup2(actions, sharedFile, StandardStreams))
            | (OperatingSystem.IsMacOS() ? 0 : posix_spawn_file_actions_addclosefrom_np(actions, firstClosed))
            | KeepStandardStreamsOpen(actions);
        int id = 0;
        failure = failure != 0 ? failure : posix_spawn(out id, program, actions, attributes, [program, .. arguments, null], [.. environment, null]);
        _ = posix_spawn_file_actions_destroy(actions) | posix_spawnattr_destroy(attributes);
        return failure == 0 ? id : 0;
    }

    /// <summary>Also true if the DAW has collected the child itself, after which its id may be another process's.</summary>
    public static bool HasEnded(int id) => waitpid(id, null, NoHang) != 0;

    public static void End(int id)
    {
        if (kill(id, KillSignal) == 0)
        {
            _ = waitpid(id, null, 0);
        }
    }

    /// <summary>
    /// Else the child's first files would take their numbers, and its warnings would be written into those.
    /// </summary>
    private static int KeepStandardStreamsOpen(void* actions)
    {
        int failure = 0;
        for (int stream = 0; stream < StandardStreams; stream++)
        {
            // On macOS the flag that closes the DAW's files closes these too. Elsewhere the DAW may have none to hand
            // on.
            bool isInherited = !OperatingSystem.IsMacOS() && fcntl(stream, GetFlags) == 0;
            failure |= isInherited ? 0 : posix_spawn_file_actions_addopen(actions, stream, "/dev/null", ReadWrite, 0);
        }

        return failure;
    }

    [LibraryImport(Libc)]
    private static partial int fcntl(int file, int command);

    [LibraryImport(Libc, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn_file_actions_addopen(
        void* actions, int file, string path, int flags, int mode);

    [LibraryImport(Libc, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn(out int id, string path, void* actions, void* attributes, string?[] arguments, string?[] environment);

    [LibraryImport(Libc)]
    private static partial int posix_spawn_file_actions_init(void* actions);

    [LibraryImport(Libc)]
    private static partial int posix_spawn_file_actions_addclosefrom_np(void* actions, int first);

    [LibraryImport(Libc)]
    private static partial int posix_spawn_file_actions_adddup2(void* actions, int file, int copy);

    [LibraryImport(Libc)]
    private static partial int posix_spawn_file_actions_destroy(void* actions);

    [LibraryImport(Libc)]
    private static partial int posix_spawnattr_init(void* attributes);

    [LibraryImport(Libc)]
    private static partial int posix_spawnattr_setflags(void* attributes, short flags);

    [LibraryImport(Libc)]
    private static partial int posix_spawnattr_setsigmask(void* attributes, void* signals);

    [LibraryImport(Libc)]
    private static partial int posix_spawnattr_setsigdefault(void* attributes, void* signals);

    [LibraryImport(Libc)]
    private static partial int posix_spawnattr_destroy(void* attributes);

    [LibraryImport(Libc)]
    private static partial int sigemptyset(void* signals);

    [LibraryImport(Libc)]
    private static partial int sigfillset(void* signals);

    [LibraryImport(Libc)]
    private static partial int sigaddset(void* signals, int signal);

    [LibraryImport(Libc)]
    private static partial int pthread_sigmask(int how, void* signals, void* before);

    [LibraryImport(Libc)]
    private static partial int waitpid(int id, int* status, int options);

    [LibraryImport(Libc)]
    private static partial int kill(int id, int signal);
}
