using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>Where engines and windows find each other. Any thread but the audio thread.</summary>
[Experimental("RTA001")]
public static class LinkFolder
{
    /// <summary>The environment variable that names another folder.</summary>
    public const string Variable = "RTA_LINK_FOLDER";

    /// <summary>The folder in use.</summary>
    public static string Location =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen ? chosen : Own;

    /// <summary>Never under the shared temporary folder, where another user could have made it first.</summary>
    internal static string Own =>
        !OperatingSystem.IsWindows()
        && Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR") is { } runtime && Directory.Exists(runtime)
            ? Path.Combine(runtime, "realtime-analysis")
            : Path.Combine(UserFolders.Data, "link");

    /// <summary>The addresses of running engines, and perhaps of some that crashed, oldest first.</summary>
    public static string[] List(string? folder = null) => Transport(folder).List();

    /// <summary>An address that a user typed, as <see cref="List"/> would give it.</summary>
    public static string Normalize(string address) => Transport(null).Normalize(address);

    /// <summary>The one place that chooses this system's transport.</summary>
    internal static ILinkTransport Transport(string? folder) =>
        OperatingSystem.IsWindows() ? new NamedPipes(folder ?? Location) : new UnixSockets(folder ?? Location);
}
