using System.Text.Json;
using System.Text.RegularExpressions;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Calibrating against FluidSynth on a real JACK server.</summary>
[Trait("Needs", "tools")]
public sealed class CalibrationTests : IDisposable
{
    private readonly Studio studio = new();

    public void Dispose() => studio.Dispose();

    [Fact]
    public void OnJackASynthesizerWithAFixedRangeAndAnOffsetThenPlaysJustAtConcertPitch()
    {
        // With no rule for controllers, its router drops the messages that would set the range.
        StartFluidSynth(
        [
            .. Enumerable.Range(0, 16).SelectMany(channel =>
                (string[])[$"pitch_bend_range {channel} 12",
                    $"cc {channel} 101 0", $"cc {channel} 100 1", $"cc {channel} 6 80"]),
            "router_clear", "router_begin note", "router_end", "router_begin pbend", "router_end",
        ]);
        var verdict = JsonSerializer.Deserialize<JsonElement>(Calibrate("--json").Finish().Succeeded());
        Assert.Equal(
            ("multichannel", 12),
                (verdict.GetProperty("output").GetString(), verdict.GetProperty("bend_range").GetInt32()));
        Assert.InRange(Math.Abs(verdict.GetProperty("offset_cents").GetDouble()), 15, 35);

        Tool host = studio.StartRta("live");
        Studio.WaitToHear(host, "Connected midi_out to");

        // Every two seconds, with half a second's rest, since the cable may come at any time.
        studio.Start("jack_midiseq", "keys", "96000", "0", "57", "72000", "0", "61", "72000", "0", "64", "72000");
        studio.Connect("keys:out", "rta:midi_in");
        float[] sound = studio.Record(FindSynthesizersOutput(), seconds: 4);
        int rest = 4800 * Enumerable.Range(0, 20).Reverse()
            .MinBy(tenth => Sound.Peak(sound[(4800 * tenth)..(4800 * (tenth + 1))]));
        float[] triad = sound[(rest + 38_400)..(rest + 62_400)];
        double[] cents = [.. new[] { 57, 61, 64 }.Select(key => Signals.CentsNear(triad, 48_000, key))];
        Assert.Equal(-13.7, cents[1] - cents[0], 1.5);
        Assert.Equal(2, cents[2] - cents[0], 1.5);
        Assert.InRange(cents.Average(), -6, 6);
    }

    [Fact]
    public Task OnJackTheWindowsButtonSetsTheOutput() => Desk.Use(null, async desk =>
    {
        StartFluidSynth([]);
        Tool host = await desk.StartHost(
            studio, "--midi", "jack", "--midi-out", "fluidsynth", "--audio-in", "fluidsynth");
        await desk.UntilItSays("Playing fluidsynth");
        desk.Click("Calibrate");
        await desk.UntilItSays("tuned by a bend on each channel, with a range of 2 semitones");
        await desk.Until(() => desk.Window.Session[ParameterId.Output] == (int)TuningOutput.Multichannel, "the output");
        Assert.Contains("with 0 garbage collections", host.Stop());
    });

    [Fact]
    public void OnJackSilenceAMissingPortAndCtrlCAreSaidAndSaveNothing()
    {
        studio.StartJack();
        Tool dump = studio.Start("stdbuf", "-oL", "jack_midi_dump", "dump");
        studio.WaitForPort("dump:input");
        Assert.Contains("--midi-out: must name", studio.Run(Repository.Rta, "calibrate").Errors);
        ToolResult silent = studio.Run(Repository.Rta, "calibrate", "--midi-out", "dump");
        Assert.Equal(1, silent.ExitCode);
        Assert.StartsWith("Nothing was heard.", silent.Output, StringComparison.Ordinal);

        int before = dump.Output.Length;
        Tool stopped = studio.StartRta("calibrate", "--midi-out", "dump");
        Tool.WaitUntil(() => dump.Output[before..].Contains("note on"), "a test note");
        Studio.Signal(stopped, "INT");
        Assert.Contains("was broken off", stopped.Finish().Errors);
        Tool.WaitUntil(() => Regex.IsMatch(dump.Output[dump.Output.LastIndexOf("note on")..], ": 80 3c"), "its end");
        Assert.False(File.Exists(studio.PathOf("config/RealtimeAnalysis/live.json")));
    }

    private Tool Calibrate(params string[] options) =>
        studio.StartRta(["calibrate", "--midi-out", "fluidsynth", "--audio-in", "fluidsynth", .. options]);

    private void StartFluidSynth(string[] commands)
    {
        studio.StartJack();
        File.WriteAllLines(studio.PathOf("commands"), commands);
        studio.Start(
            "fluidsynth", "-a", "jack", "-m", "jack", "-r", "48000", "-g", "1", "-f", studio.PathOf("commands"),
            PlainSoundFont.Write(studio.PathOf("plain.sf2")));
        studio.WaitForPort("midi_00");
        Tool.WaitUntil(() => FindSynthesizersOutput() is not null, "its sound");
    }

    private string FindSynthesizersOutput() =>
        Array.Find(studio.Run("jack_lsp").Output.Split('\n'), name => Regex.IsMatch(name, "^fluidsynth.*:(left|l_00)"));
}
