using System.Globalization;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Plugin.Tests.Ardour;

/// <summary>Headless Ardour on its dummy back end, in a home of its own into which <c>rta install</c> has put the plugins.</summary>
internal sealed class ArdourDesk : IDisposable
{
    private static readonly string Scripts = Repository.PathOf("tests/RealtimeAnalysis.Plugin.Tests/Ardour");

    private readonly Tool ardour;
    private int asked;

    public ArdourDesk(string pluginName, string display = null)
    {
        string[] files = Tool.Run("dpkg", ["-L", "ardour"]).Succeeded().Split('\n');
        string scanner = files.First(path => path.EndsWith("/ardour-vst3-scanner", StringComparison.Ordinal));
        string lua = files.First(path => path.StartsWith("/usr/bin/ardour", StringComparison.Ordinal) && path.EndsWith("-lua", StringComparison.Ordinal));
        Variables = new()
        {
            ["HOME"] = Home.Root,
            ["XDG_CONFIG_HOME"] = Home.PathOf("config"),
            ["XDG_CACHE_HOME"] = Directory.CreateDirectory(Home.PathOf("cache")).FullName,
            ["XDG_DATA_HOME"] = Home.PathOf("data"),
            ["DISPLAY"] = display,
            [LinkFolder.Variable] = Home.PathOf("link"),
        };
        string scripts = Directory.CreateDirectory(Home.PathOf($"config/{Path.GetFileName(lua)[..^4]}/scripts")).FullName, bundle = Home.PathOf(".vst3/RealtimeAnalysis.vst3");
        Array.ForEach(["player.lua", "recorder.lua"], name => File.Copy(Path.Combine(Scripts, name), Path.Combine(scripts, name)));
        Tool.Run(Rta, ["install"], environment: Variables).Succeeded();

        // Ardour distrusts a scan that is not a second newer than the library.
        File.SetLastWriteTimeUtc(Directory.GetFiles(bundle, "*.so", SearchOption.AllDirectories).Single(), DateTime.UtcNow.AddMinutes(-1));
        Tool.Run(scanner, ["-f", bundle], environment: new Dictionary<string, string>(Variables) { ["LD_LIBRARY_PATH"] = Path.GetDirectoryName(scanner) }).Succeeded();
        ardour = Tool.Start(lua, [Path.Combine(Scripts, "desk.lua"), Home.PathOf("project"), pluginName], Variables);
    }

    public static string Rta { get; } = Repository.PathOf("dist/rta/rta");

    public ScratchFolder Home { get; } = new();

    public Dictionary<string, string> Variables { get; }

    /// <summary>Runs one call of desk.lua.</summary>
    public string Do(string call)
    {
        ardour.Input.WriteLine(call);
        asked++;
        Tool.WaitUntil(() => Answers().Length >= asked || ardour.HasExited, call);
        Assert.False(ardour.HasExited, ardour.Errors + ardour.Output[^Math.Min(ardour.Output.Length, 2000)..]);
        return Answers()[^1]["answer ".Length..];
    }

    public float[] Numbers(string call) => [.. Do(call).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(number => float.Parse(number, CultureInfo.InvariantCulture))];

    public void Send(params int[] messages) => Array.ForEach(messages, message => Do($"send ({message})"));

    /// <summary>A synthesizer that has had all that the plugin sent.</summary>
    public Receiver Synthesizer()
    {
        Receiver synth = new();
        Array.ForEach(Numbers("messages ()"), message => synth.Take([(byte)((int)message >> 16), (byte)((int)message >> 8), (byte)(int)message]));
        return synth;
    }

    public void Quit() => ardour.Finish().Succeeded();

    public void Dispose()
    {
        ardour.Dispose();
        Home.Dispose();
    }

    private string[] Answers() => [.. ardour.Output.Split('\n').Where(line => line.StartsWith("answer ", StringComparison.Ordinal))];
}
