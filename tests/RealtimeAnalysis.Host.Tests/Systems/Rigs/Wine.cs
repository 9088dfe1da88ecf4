using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>
/// A Windows with nothing installed, and the zip unpacked in it. All tests share one, since it takes long to make.
/// </summary>
public sealed class WinePrefix : IDisposable
{
    public const string Collection = "Wine";

    private readonly ScratchFolder folder = new();

    public WinePrefix()
    {
        string downloads = Directory.CreateDirectory(Path.Combine(Drive, "Meine Töne 音")).FullName;
        string name = $"RealtimeAnalysis-{Stranger.Version}-win-x64";
        Tool.Run("unzip", ["-q", Stranger.Built($"{name}.zip"), "-d", downloads]).Succeeded();
        Unpacked = Path.Combine(downloads, name);
        Directory.CreateDirectory(Home);
    }

    public string Root => folder.PathOf("prefix");

    public string Home => folder.PathOf("home");

    public string Drive => Path.Combine(Root, "drive_c");

    public string Unpacked { get; }

    public void Dispose() => folder.Dispose();
}

[CollectionDefinition(WinePrefix.Collection)]
public sealed class WineTests : ICollectionFixture<WinePrefix>;

/// <summary>One test's run of Wine, with a server, a screen and sound devices of its own.</summary>
internal sealed class Wine : OtherSystem
{
    // No menu entries, and no debugger to wait in after a crash. With ANGLE the window is black under Wine 8.
    private const string Overrides = "winemenubuilder.exe=;winedbg.exe=;av_libglesv2=";

    private readonly WinePrefix prefix;

    public Wine(WinePrefix prefix, bool hasScreen = false, bool hasSound = false)
        : base("win-x64")
    {
        // Without it, the heap of one start in some thousands lies where Windows keeps its shared data.
        Assert.True(File.Exists("/usr/lib/wine/wine64-preloader"), "Install wine64-preloader.");
        this.prefix = prefix;
        Dictionary<string, string> variables = Studio.Variables;
        (variables["WINEPREFIX"], variables["HOME"], variables["LC_ALL"]) = (prefix.Root, prefix.Home, "C.UTF-8");
        (variables["WINEDEBUG"], variables["WINEDLLOVERRIDES"]) = ("-all", Overrides);
        variables["RTA_LINK_FOLDER"] = variables["WINESERVER"] = variables["WINELOADER"] = variables["WINEARCH"] = null;
        variables["DOTNET_EnableWriteXorExecute"] = "0";
        if (hasScreen)
        {
            Studio.StartScreen("1600x1000");
        }

        if (hasSound)
        {
            Studio.StartPulseAudio();
        }

        // The server and its services stay for the test, and would hold a test's pipe open if they inherited it.
        // Without the overrides, a new prefix would offer to download a .NET Framework and a browser.
        const string Boot = $"wineserver -p && WINEDLLOVERRIDES='mscoree=;mshtml=;{Overrides}' wine wineboot";
        ToolResult boot = Studio.Run("sh", "-c",
            $"export WINEDEBUG=-all,err+all; ({Boot}) </dev/null >\"$0\" 2>&1 || {{ cat \"$0\"; exit 1; }}",
            Studio.PathOf("boot.log"));
        if (boot.ExitCode != 0)
        {
            // A server that stayed would fail every later test too.
            Dispose();
            Assert.Fail($"Wine did not start.\n{boot.Output}");
        }
    }

    public string Drive => prefix.Drive;

    public string LocalData => Path.Combine(Drive, "users", Environment.UserName, "AppData", "Local");

    internal override string Unpacked => prefix.Unpacked;

    private protected override string Ending => ".exe";

    /// <summary>Has programs load this library from their own folder, and not Wine's.</summary>
    public void Prefer(string library) => Studio.Variables["WINEDLLOVERRIDES"] += $";{library}=n,b";

    /// <summary>Waits for a window with this title, and returns its id.</summary>
    public string FindWindow(string title)
    {
        string found = "";
        Tool.WaitUntil(() =>
            (found = Studio.Run("xdotool", "search", "--onlyvisible", "--name", title).Output.Trim()) != "", title);
        return found.Split('\n')[0];
    }

    /// <summary>Wine now and then complains of a thread that it ends as a program exits.</summary>
    internal override ToolResult WithoutOwnRemarks(ToolResult result) => result with
    {
        Errors = Regex.Replace(
            result.Errors, @"^(wine client error:|\w+: Bad file descriptor$).*\n", "", RegexOptions.Multiline),
    };

    internal override string PathThere(string path) =>
        (path.StartsWith(Drive, StringComparison.Ordinal) ? $"C:{path[Drive.Length..]}" : $"Z:{path}")
            .Replace('/', '\\');

    private protected override string[] CommandLine(string program, string[] arguments) =>
        ["wine", Path.IsPathRooted(program) ? PathThere(program) : program, .. arguments];

    /// <summary>Ends the processes of this prefix, which are this test's and no others.</summary>
    private protected override void Stop() => Studio.Run("sh", "-c", "wineserver -k; wineserver -w");
}
