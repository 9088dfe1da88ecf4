using System.Text.Json;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Another system's archive, unpacked outside the checkout, and the means to run its programs here.</summary>
public abstract class OtherSystem : IDisposable
{
    private readonly string runtime;

    private protected OtherSystem(string runtime) => this.runtime = runtime;

    internal Studio Studio { get; } = new();

    internal abstract string Unpacked { get; }

    internal string Rta => Path.Combine(Unpacked, "rta", $"rta{Ending}");

    private protected virtual string Ending => "";

    private static string TestHosts =>
        Repository.PathOf("artifacts/bin/RealtimeAnalysis.Plugin.Tests/release/RealtimeAnalysis.Plugin.Tests.dll");

    /// <summary>Runs the test host on this machine's own plugin.</summary>
    internal static JsonElement RunGuestHere(string command, string format, params string[] arguments) =>
        Parse(Tool.Run(
            Repository.PathOf("artifacts/bin/RealtimeAnalysis.Guest/release/guest"),
            [TestHosts, command, format, LibraryOf(format, Repository.PathOf("dist")), .. arguments]));

    internal static string LibraryOf(string format, string folder) => format == "CLAP"
        ? Path.Combine(folder, "RealtimeAnalysis.clap")
        : Directory.GetFiles(
            Path.Combine(folder, "RealtimeAnalysis.vst3"), "RealtimeAnalysis.*", SearchOption.AllDirectories).Single();

    public void Dispose()
    {
        Stop();
        Studio.Dispose();
        GC.SuppressFinalize(this);
    }

    internal ToolResult RunRta(params string[] arguments) => Run(Rta, arguments);

    internal ToolResult Run(string program, string[] arguments, string folder = null)
    {
        string[] line = CommandLine(program, arguments);
        return WithoutOwnRemarks(
            Tool.Run(line[0], line[1..], environment: Studio.Variables, folder: folder ?? Studio.Folder.Root));
    }

    internal Tool Start(string program, params string[] arguments)
    {
        string[] line = CommandLine(program, arguments);
        return Studio.Start(line[0], line[1..]);
    }

    internal Tool StartGuest(string command, string format, string folder = null, params string[] arguments)
    {
        string guest = Repository.PathOf($"artifacts/guest/{runtime}/guest{Ending}");
        Assert.True(File.Exists(guest), $"Run scripts/build-guest.sh {runtime} first.");
        return Start(guest,
            [PathThere(TestHosts), command, format, PathThere(LibraryOf(format, folder ?? Unpacked)), .. arguments]);
    }

    internal JsonElement RunGuest(string command, string format, params string[] arguments) =>
        Parse(StartGuest(command, format, null, arguments).Finish());

    /// <summary>Leaves what the program printed, without what the means of running it added.</summary>
    internal virtual ToolResult WithoutOwnRemarks(ToolResult result) => result;

    internal virtual string PathThere(string path) => path;

    private protected abstract string[] CommandLine(string program, string[] arguments);

    private protected virtual void Stop()
    {
    }

    private static JsonElement Parse(ToolResult result) => JsonSerializer.Deserialize<JsonElement>(result.Succeeded());
}
