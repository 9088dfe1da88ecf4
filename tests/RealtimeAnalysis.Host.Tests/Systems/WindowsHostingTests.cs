namespace RealtimeAnalysis.Host.Tests;

[Trait("Needs", "tools")]
[Trait("System", "windows")]
[Collection(WinePrefix.Collection)]
public sealed class WindowsHostingTests(WinePrefix prefix)
{
    [Fact]
    public void InstrumentsInBothFormatsAreFoundTriedEditedAndJust()
    {
        using Wine wine = new(prefix, hasScreen: true);
        string folder = wine.Studio.PathOf("Meine Klänge"), take = wine.Studio.PathOf("take.wav");
        string chord = wine.PathThere(Pieces.Chord(wine.Studio.PathOf("chord.mid"), 2, 60, 64, 67));
        string clap = TestPlugins.Install(folder, "Expression", "clap", isForWindows: true);
        string vst3 = TestPlugins.Install(folder, "OneBend", "vst3", isForWindows: true);
        TestPlugins.Install(folder, "CrashesInScan", "clap", isForWindows: true);
        wine.Studio.Variables["CLAP_PATH"] = wine.PathThere(folder);

        ToolResult listed = wine.RunRta("devices");
        Assert.Contains("Test OneBend", listed.Succeeded());
        Assert.Contains("it crashed while it was scanned", listed.Errors);

        ToolResult rendered =
            wine.RunRta("render", chord, "--out", wine.PathThere(take), "--instrument", wine.PathThere(clap));
        Assert.StartsWith(wine.PathThere(take), rendered.Succeeded(), StringComparison.Ordinal);
        TestPlugins.AssertJust(Sound.Read(take)[4800..48_000]);

        File.Delete(take);
        string[] live = ["live", "--no-window", "--audio", "clock", "--midi", "none", "--editor", "--input", chord];
        ToolResult played =
            wine.RunRta([.. live, "--json", "--record", wine.PathThere(take), "--instrument", wine.PathThere(vst3)]);
        Assert.NotEmpty(Studio.Frames(played.Succeeded()));
        Assert.Contains("Plugins talk.", played.Errors);
        Assert.Contains("Some talk past the C library.", played.Errors);
        float[] sound = Sound.Read(take)[48_000..90_000];
        TestPlugins.AssertJust(sound);
        double fifth = Signals.Hertz(67 + (Signals.CentsNear(sound, 48_000, 67) / 100));
        Assert.Equal(0.05, Signals.Amplitude(sound, 48_000, 3 * fifth), 0.005);
    }
}
