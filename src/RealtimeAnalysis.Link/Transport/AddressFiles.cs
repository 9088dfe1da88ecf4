using System.Net.Sockets;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>The file that each engine has in the link folder. The folder may hold the user's own files too.</summary>
internal static class AddressFiles
{
    // The VST3 and the CLAP library may share a process, and sandboxed DAWs a process id.
    public static string NewPath(string folder) =>
        Path.Combine(folder, $"{Environment.ProcessId}-{Random.Shared.Next():x8}.sock");

    /// <summary>Oldest first. It never throws.</summary>
    public static string[] List(string folder)
    {
        try
        {
            IEnumerable<string> ours = Directory.GetFiles(Path.GetFullPath(folder), "*.sock").Where(HasOurName);
            return [.. ours.OrderBy(File.GetLastWriteTimeUtc).ThenBy(path => path, StringComparer.Ordinal)];
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            return [];
        }
    }

    public static bool HasOurName(string path) =>
        Path.GetFileNameWithoutExtension(path).Split('-') is [[_, ..] process, { Length: 8 } serial]
        && process.All(char.IsAsciiDigit) && serial.All(char.IsAsciiHexDigitLower);

    /// <param name="isStale">Whether a file with our kind of name is one that a crashed engine left.</param>
    public static void RemoveIfOurs(string folder, string path, Func<string, bool> isStale)
    {
        try
        {
            if (List(folder).Contains(path) && isStale(path))
            {
                File.Delete(path);
            }
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            // It stays, and refuses the next window too.
        }
    }

    public static bool IsRefusal(Exception failure) => failure
        is IOException or SocketException or UnauthorizedAccessException or ArgumentException or NotSupportedException;
}
