using System.Text.Json;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>rta with instruments in both formats, as a user runs it.</summary>
[Trait("Needs", "tools")]
public sealed class HostingTests : IDisposable
{
    private readonly Studio studio = new();

    private string Kept => studio.PathOf("config/RealtimeAnalysis/instruments");

    [Theory]
    [InlineData("Expression", "clap", "note expression.")]
    [InlineData("Expression", "vst3", "note expression.")]
    [InlineData("Channels", "clap", "a bend on each channel, with a range of 7.3 semitones.")]
    [InlineData("Channels", "vst3", "a bend on each channel, with a range of 7.3 semitones.")]
    [InlineData("OneBend", "clap", "its one pitch bend, with a range of 3 semitones, so it runs as 12 copies")]
    [InlineData("OneBend", "vst3", "its one pitch bend, with a range of 3 semitones, so it runs as 12 copies")]
    public void ATriadIsJustWhicheverWayTheInstrumentObeys(string habit, string format, string means)
    {
        (ToolResult result, float[] sound) = Render(Install(habit, format));

        Assert.Contains($"Test {habit} is tuned by {means}", result.Errors);
        Assert.Contains(habit == "Channels" ? "a latency of 5 ms (240 frames)" : "no latency", result.Errors);
        TestPlugins.AssertJust(sound[4800..48_000]);

        // The first sample of a sine is not 0, and the last comes with the note-off.
        Assert.NotEqual(0, sound[0]);
        Assert.Equal(48_000 - 1, Array.FindLastIndex(sound, sample => sample != 0));
    }

    [Theory]
    [InlineData("Deaf", "clap", "Test Deaf obeyed no way of tuning, so it plays in equal temperament")]
    [InlineData("Deaf", "vst3", "Test Deaf obeyed no way of tuning, so it plays in equal temperament")]
    [InlineData("Noise", "clap", "Nothing pitched was heard from Test Noise, so it is tuned by what it declares: MPE")]
    public void WhatCannotBeTunedIsSaidAndStillPlays(string habit, string format, string news)
    {
        (ToolResult result, float[] sound) = Render(Install(habit, format));

        Assert.Contains(news, result.Errors);
        Assert.InRange(Sound.Peak(sound), 0.2, 0.35);
    }

    [Fact]
    public void TheAnswerIsRememberedAndTheUserCanOverruleIt()
    {
        string plugin = Install("Channels", "clap");
        Assert.Equal(3, TimesLoaded(plugin));
        Assert.Equal(1, TimesLoaded(plugin));

        (ToolResult result, float[] sound) = Render(plugin, "--tuning-by", "none");
        Assert.Contains("is not tuned, as you chose", result.Errors);
        Assert.Equal(0, Signals.CentsNear(sound[4800..48_000], 48_000, 64), 0.1);

        // Told that the range is twice what it is, it goes half the way.
        sound = Render(plugin, "--instrument-range", "14.6").Sound[4800..48_000];
        Assert.Equal(-13.7 / 2, Signals.CentsNear(sound, 48_000, 64) - Signals.CentsNear(sound, 48_000, 60), 0.3);
        Assert.Contains("the test notes did not follow", Render(plugin, "--tuning-by", "mts").Result.Errors);
    }

    [Theory]
    [InlineData("CrashesInScan", "vst3", "it crashed while it was scanned")]
    [InlineData("CrashesInTrial", "clap", "it crashed while it was tried")]
    [InlineData("HangsInTrial", "vst3", "it hung for 6 s while it was tried")]
    public void ABrokenPluginCostsOneLineAndTheVoicePlays(string habit, string format, string cause)
    {
        string plugin = Install(habit, format), take = studio.PathOf("take.wav");
        if (habit == "HangsInTrial")
        {
            ScanAndThenGrowImpatient(Path.GetDirectoryName(plugin));
        }

        ToolResult result = studio.RunOnClock("--instrument", plugin, "--input", Chord(), "--record", take);

        result.Succeeded();
        Assert.Contains(cause, Assert.Single(result.Errors.Split('\n'), line => line.Contains(habit)));
        Assert.True(Sound.Peak(Sound.Read(take)) > 0.05);
    }

    [Fact]
    public void DevicesListsWhatIsInstalledPastWhatIsBrokenAndANameLoadsIt()
    {
        string folder = studio.PathOf("Meine Töne/a maker");
        string[] good =
            [TestPlugins.Install(folder, "Expression", "clap"), TestPlugins.Install(folder, "OneBend", "vst3")];
        ScanAndThenGrowImpatient(studio.PathOf("Meine Töne"));
        TestPlugins.Install(folder, "CrashesInScan", "clap");
        TestPlugins.Install(folder, "HangsInScan", "clap");
        File.WriteAllText(Path.Combine(folder, "Text.clap"), "no library");

        ToolResult listed = studio.Run(Repository.Rta, "devices", "--json");

        Assert.Equal(good, JsonSerializer.Deserialize<JsonElement[]>(listed.Succeeded())
            .Where(device => device.GetProperty("kind").GetString() == "instrument")
            .Select(device => device.GetProperty("path").GetString())
            .Where(path => path.StartsWith(folder, StringComparison.Ordinal)));
        Assert.Equal(3, listed.Errors.Split('\n').Count(line => line.StartsWith(folder, StringComparison.Ordinal)));

        studio.Variables["RTA_PLUGIN_SECONDS"] = null;
        Assert.Contains("it hung when it was scanned", studio.Run(Repository.Rta, "devices").Errors);
        TestPlugins.AssertJust(Render("test onebend").Sound[4800..48_000]);
    }

    [Theory]
    [InlineData("no such file", "--instrument", "missing.vst3")]
    [InlineData("no installed instrument", "--instrument", "No such synthesizer")]
    [InlineData("--copies: needs --instrument", "--copies", "3")]
    [InlineData("cannot go with --instrument", "--instrument", "a.clap", "--soundfont", "b.sf2")]
    public void AWrongOptionIsRefused(string cause, params string[] options)
    {
        ToolResult result = studio.RunOnClock(["--seconds", "0.1", .. options]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Errors);
    }

    [Theory]
    [InlineData("missing.mid", "take.wav", "missing.mid: no such file")]
    [InlineData("marks", "take.wav", "marks: ")]
    [InlineData("chord.mid", "/proc/take.wav", "/proc/take.wav: ")]
    public void RenderRefusesItsFilesBeforeItLoadsThePlugin(string input, string output, string cause)
    {
        Chord();
        TestPlugins.AskForMarks(studio);
        string[] files = [studio.PathOf(input), "--out", Path.Combine(studio.Folder.Root, output)];

        ToolResult result =
            studio.Run(Repository.Rta, ["render", .. files, "--instrument", Install("Expression", "clap")]);

        Assert.Contains(cause, result.Errors);
        Assert.Equal((1, 0), (result.ExitCode, TestPlugins.CountMarks(studio, "loaded")));
    }

    [Fact]
    public void NaNIsSilencedAndTheNextNoteSounds()
    {
        string piece =
            Write([new(0, 0x90, 64, 90), new(480, 0x80, 64, 0), new(480, 0x90, 60, 90), new(960, 0x80, 60, 0)]);
        string take = studio.PathOf("take.wav");

        ToolResult result =
            studio.Run(Repository.Rta, "render", piece, "--out", take, "--instrument", Install("Nan", "vst3"));

        result.Succeeded();
        Assert.Contains("gave out NaN", result.Errors);
        Assert.Equal(0, Sound.Peak(Sound.Read(take)[..24_000]));
        Assert.Equal(0.1, Sound.Peak(Sound.Read(take)[24_000..]), 0.001);
    }

    [Theory]
    [InlineData("clap")]
    [InlineData("vst3")]
    public void WhatIsChangedInTheEditorReachesEveryCopyAndTheNextRun(string format)
    {
        studio.StartScreen();
        string plugin = Install("OneBend", format), take = studio.PathOf("live.wav");
        string piece = Pieces.Chord(studio.PathOf("long.mid"), 120, 60, 64, 67);
        TestPlugins.AskForMarks(studio);

        Tool host = studio.StartLive("clock", "--instrument", plugin, "--editor", "--input", piece, "--record", take);
        Tool.WaitUntil(
            () => TestPlugins.CountMarks(studio, "played-edited", host) == 3, "each note's copy to play a second");
        Studio.NextFrame(host, frame => frame.GetProperty("roughness").GetDouble() > 0.01, "roughness");

        Assert.Contains("with 0 garbage collections", host.Stop());
        Assert.NotEmpty(Studio.Frames(host.Output));
        float[] live = Sound.Read(take);
        live = live[..Array.FindLastIndex(live, sample => sample != 0)];
        foreach (float[] sound in new[] { live[^46_000..^2000], Render(plugin).Sound[4000..48_000] })
        {
            TestPlugins.AssertJust(sound);
            double root = Signals.Hertz(60 + (Signals.CentsNear(sound, 48_000, 60) / 100));
            foreach (double ratio in new[] { 1, 1.25, 1.5 })
            {
                Assert.Equal(0.05, Signals.Amplitude(sound, 48_000, 3 * ratio * root), 0.005);
                Assert.Equal(0.025, Signals.Amplitude(sound, 48_000, 5 * ratio * root), 0.005);
            }
        }
    }

    [Fact]
    public void AStateOfFormat1OpensAndOneThatThePluginRefusesIsKept()
    {
        string plugin = Install("Expression", "clap");
        Render(plugin);
        string path = Assert.Single(Directory.GetFiles(Kept, "clap-*"));
        File.Copy(Repository.PathOf("tests/fixtures/instrument-1.json"), path, overwrite: true);

        float[] sound = Render(plugin).Sound[4000..48_000];
        double root = Signals.Hertz(60 + (Signals.CentsNear(sound, 48_000, 60) / 100));
        Assert.Equal(0.05, Signals.Amplitude(sound, 48_000, 3 * root), 0.005);

        File.WriteAllText(path, """{ "version": 1, "state": "AAAA" }""");
        Assert.Contains("refuses the state", Render(plugin).Result.Errors);
        Assert.Contains("AAAA", File.ReadAllText(Assert.Single(Directory.GetFiles(Kept, "*.refused-*"))));
    }

    [Fact]
    public void ASoundFontPlaysLiveAndJust()
    {
        string font = PlainSoundFont.Write(studio.PathOf("plain.sf2")), take = studio.PathOf("take.wav");

        studio.RunOnClock("--soundfont", font, "--input", Chord(), "--record", take).Succeeded();

        TestPlugins.AssertJust(Sound.Read(take)[4800..48_000]);
    }

    public void Dispose() => studio.Dispose();

    private string Install(string habit, string format) => TestPlugins.Install(studio.PathOf("plugins"), habit, format);

    private string Chord() => Pieces.Chord(studio.PathOf("chord.mid"), 1, 60, 64, 67);

    private string Write(MidiFileEvent[] events)
    {
        using FileStream file = File.Create(studio.PathOf("piece.mid"));
        new MidiFile(0, 480, [[.. events]]).Write(file);
        return file.Name;
    }

    /// <summary>Scans are remembered, so a sound plugin on a slow machine does not meet the short patience.</summary>
    private void ScanAndThenGrowImpatient(string folder)
    {
        studio.Variables["CLAP_PATH"] = studio.Variables["VST3_PATH"] = folder;
        Assert.Contains("Test ", studio.Run(Repository.Rta, "devices").Succeeded());
        studio.Variables["RTA_PLUGIN_SECONDS"] = "6";
    }

    private int TimesLoaded(string plugin)
    {
        TestPlugins.AskForMarks(studio);
        Render(plugin);
        return TestPlugins.CountMarks(studio, "loaded");
    }

    private (ToolResult Result, float[] Sound) Render(string instrument, params string[] options)
    {
        string take = studio.PathOf("render.wav");
        ToolResult result =
            studio.Run(Repository.Rta, ["render", Chord(), "--out", take, "--instrument", instrument, .. options]);
        result.Succeeded();
        return (result, Sound.Read(take));
    }
}
