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
        studio.Variables["RTA_PLUGIN_SECONDS"] = habit.StartsWith("Hangs", StringComparison.Ordinal) ? "6" : null;
        string take = studio.PathOf("take.wav");

        ToolResult result =
            studio.RunOnClock("--instrument", Install(habit, format), "--input", Chord(), "--record", take);

        result.Succeeded();
        Assert.Contains(cause, Assert.Single(result.Errors.Split('\n'), line => line.Contains(habit)));
        Assert.True(Sound.Peak(Sound.Read(take)) > 0.05);
    }

    [Fact]
    public void APluginThatIsOnlySlowIsWaitedFor()
    {
        studio.Variables["RTA_PLUGIN_SECONDS"] = "6";

        Assert.Contains("Test Slow is tuned by note expression", Render(Install("Slow", "clap")).Result.Errors);
    }

    [Fact]
    public void DevicesListsWhatIsInstalledPastWhatIsBrokenAndANameLoadsIt()
    {
        string folder = studio.PathOf("Meine Töne/a maker");
        string[] good =
            [TestPlugins.Install(folder, "Expression", "clap"), TestPlugins.Install(folder, "OneBend", "vst3")];
        TestPlugins.Install(folder, "CrashesInScan", "clap");
        TestPlugins.Install(folder, "HangsInScan", "clap");
        File.WriteAllText(Path.Combine(folder, "Text.clap"), "no library");
        studio.Variables["CLAP_PATH"] = studio.Variables["VST3_PATH"] = studio.PathOf("Meine Töne");
        studio.Variables["RTA_PLUGIN_SECONDS"] = "6";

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
        string piece = Pieces.Chord(studio.PathOf("long.mid"), 3, 60, 64, 67);

        ToolResult result =
            studio.RunOnClock("--instrument", plugin, "--editor", "--input", piece, "--record", take, "--json");

        Assert.Contains("with 0 garbage collections", result.Errors);
        Assert.Contains(Studio.Frames(result.Succeeded()), frame => frame.GetProperty("roughness").GetDouble() > 0.01);
        foreach (float[] sound in new[] { Sound.Read(take)[96_000..140_000], Render(plugin).Sound[4000..48_000] })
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

    /// <summary>The test plugins leave a mark in this file each time a process loads them.</summary>
    private int TimesLoaded(string plugin)
    {
        File.Delete(studio.Variables["TEST_PLUGIN_MARKS"] = studio.PathOf("marks"));
        Render(plugin);
        return File.ReadAllLines(studio.PathOf("marks")).Length;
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
