namespace RealtimeAnalysis.Engine.Link;

/// <summary>The folder, open to its owner alone, in which each running engine has a socket.</summary>
internal static class LinkFolder
{
    public const string Variable = "RTA_LINK_FOLDER";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>Never under the shared temporary folder, where another user could have made it first.</summary>
    public static string Location =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen ? chosen
        : Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR") is { } runtime && Directory.Exists(runtime) ? Path.Combine(runtime, "realtime-analysis")
        : Path.Combine(UserFolders.Data, "link");

    /// <summary>The sockets of running engines, and of any that crashed, oldest first.</summary>
    public static string[] List(string? folder = null)
    {
        try
        {
            return [.. Directory.GetFiles(folder ?? Location, "*.sock").OrderBy(File.GetLastWriteTimeUtc).ThenBy(path => path, StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>A path for a new socket. Fails if the folder is another user's.</summary>
    public static string NewSocketPath(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, OwnerOnly);
            File.SetUnixFileMode(folder, OwnerOnly);
        }

        // The VST3 and the CLAP library may share a process, and sandboxed DAWs a process id.
        return Path.Combine(folder, $"{Environment.ProcessId}-{Random.Shared.Next():x8}.sock");
    }
}
