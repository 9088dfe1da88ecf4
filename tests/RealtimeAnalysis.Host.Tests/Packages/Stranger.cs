using System.Text.Json;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A user with an empty home outside the checkout, a recording, a MIDI file, and what ./build.sh made.</summary>
internal sealed class Stranger : IDisposable
{
    public static readonly string Version = typeof(Vassilakis).Assembly.GetName().Version.ToString(3);

    /// <summary>Of the recording.</summary>
    public static readonly double Roughness = Vassilakis.Pair(440, 0.3, 500, 0.3);

    private readonly Studio studio = new();

    public Stranger()
    {
        Directory.CreateDirectory(Home);
        studio.Variables["HOME"] = studio.Variables["DOTNET_CLI_HOME"] = Home;
        studio.Variables["XDG_DATA_HOME"] = null;
        studio.Variables["XDG_CACHE_HOME"] = PathOf("cache");

        // A cache that has seen an earlier build of this version would hide the new one.
        studio.Variables["NUGET_PACKAGES"] = PathOf("nuget");
        Sound.Write(Recording, 48_000, Signals.Sines(48_000, 1, (440, 0.3), (500, 0.3)));
        Pieces.Chord(Triad, 1, 60, 64, 67);
    }

    public Dictionary<string, string> Variables => studio.Variables;

    public string Home => PathOf("home");

    public string Recording => PathOf("dyad.wav");

    public string Triad => PathOf("triad.mid");

    public string Retuned => PathOf("just.mid");

    public static string Built(string pattern) => Directory.Exists(Repository.PathOf("dist")) && Directory.GetFiles(Repository.PathOf("dist"), pattern, SearchOption.AllDirectories) is [var path]
        ? path
        : throw new FileNotFoundException($"dist/ must hold one {pattern}: run ./build.sh.");

    public string PathOf(string name) => studio.PathOf(name);

    public ToolResult Run(string program, params string[] arguments) => Tool.Run(program, arguments, environment: Variables, folder: studio.Folder.Root);

    /// <summary>Analyses, plots, retunes, and plays the demo with its window.</summary>
    public void DoTheMainJob(string rta)
    {
        var analysis = JsonSerializer.Deserialize<JsonElement>(Run(rta, "analyze", Recording, "--json", "--plot", "plot.png").Succeeded());
        Assert.Equal(Roughness, analysis.GetProperty("frames")[10].GetProperty("roughness").GetDouble(), 0.05 * Roughness);
        Assert.True(new FileInfo(PathOf("plot.png")).Length > 10_000);

        Run(rta, "retune", Triad, "--out", Retuned).Succeeded();
        AssertRetunedIsJust();

        studio.StartScreen();
        studio.Start(rta, "demo", "--audio", "clock");
        Tool.WaitUntil(() => Run("xdotool", "search", "--onlyvisible", "--name", "rta-demo - RealtimeAnalysis").ExitCode == 0, "the demo's window");
    }

    public void AssertRetunedIsJust()
    {
        Receiver synthesizer = new();
        foreach (var each in MidiFile.Read(Retuned).InPlayingOrder().Select(timed => timed.Event).Where(each => each.IsChannelMessage))
        {
            synthesizer.Take([each.Status, each.Data1, each.Data2]);
        }

        synthesizer.AssertMajorTriad(60, 1);
    }

    public void Dispose() => studio.Dispose();
}
