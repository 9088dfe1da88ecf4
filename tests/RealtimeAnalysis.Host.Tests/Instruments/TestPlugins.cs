using System.Collections.Concurrent;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The instruments of Plugins/synth.h, each built once.</summary>
internal static class TestPlugins
{
    private const string Mingw = "/usr/x86_64-w64-mingw32";

    private static readonly ConcurrentDictionary<string, string> Built = [];

    /// <summary>Installs one in a folder, and returns its path.</summary>
    /// <param name="format">"clap" or "vst3".</param>
    public static string Install(string folder, string habit, string format, bool isForWindows = false)
    {
        string plugin = Path.Combine(folder, $"{habit}.{format}");
        string library = format == "clap" ? plugin : Path.Combine(
            plugin, "Contents", isForWindows ? "x86_64-win" : "x86_64-linux", habit + (isForWindows ? ".vst3" : ".so"));
        Directory.CreateDirectory(Path.GetDirectoryName(library));
        string name = $"{habit}-{format}.{(isForWindows ? "dll" : "so")}";
        File.Copy(Built.GetOrAdd(name, _ => Build(name, habit, format, isForWindows)), library);
        return plugin;
    }

    /// <summary>Has the plugins in what a studio starts from now on tell what happens to them.</summary>
    public static void AskForMarks(Studio studio) =>
        File.WriteAllText(studio.Variables["TEST_PLUGIN_MARKS"] = studio.PathOf("marks"), "");

    /// <param name="host">Null for any process.</param>
    public static int CountMarks(Studio studio, string news, Tool host = null) =>
        File.ReadAllLines(studio.PathOf("marks")).Select(line => line.Split(' '))
            .Count(words => words[0] == news && (host is null || words[^1] == $"{host.Id}"));

    /// <summary>Checks that C, E and G sound as 4:5:6.</summary>
    public static void AssertJust(float[] sound, double withinCents = 1)
    {
        double[] cents = [.. new[] { 60, 64, 67 }.Select(key => (100 * key) + Signals.CentsNear(sound, 48_000, key))];
        Assert.Equal(Signals.Cents(5 / 4.0), cents[1] - cents[0], withinCents);
        Assert.Equal(Signals.Cents(6 / 4.0), cents[2] - cents[0], withinCents);
    }

    private static string Build(string name, string habit, string format, bool isForWindows)
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "test-plugins", $"{Environment.ProcessId}");
        Directory.CreateDirectory(folder);
        string source = Repository.PathOf($"tests/RealtimeAnalysis.Host.Tests/Instruments/Plugins/{format}.c");
        string[] common = ["-w", "-O1", $"-DHABIT={habit}", source];
        if (isForWindows)
        {
            string[] target = ["--target=x86_64-w64-mingw32", "-isystem", $"{Mingw}/include", "-mno-stack-arg-probe"];
            Tool.Run("clang", [.. target, .. common, "-c", "-o", $"{name}.o"], folder: folder).Succeeded();
            string[] link = ["/dll", "/noentry", "/noimplib", $"/out:{name}", $"{name}.o", $"{Mingw}/lib/libucrt.a"];
            Tool.Run("lld-link-19", ["/lldmingw", .. link, $"{Mingw}/lib/libkernel32.a"], folder: folder).Succeeded();
        }
        else
        {
            Tool.Run("clang", [.. common, "-shared", "-fPIC", "-lm", "-o", name], folder: folder).Succeeded();
        }

        return Path.Combine(folder, name);
    }
}
