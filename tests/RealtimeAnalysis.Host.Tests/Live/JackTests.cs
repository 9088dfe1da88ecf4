using System.Text.Json;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace RealtimeAnalysis.Host.Tests;

/// <summary><c>rta live</c> on a real JACK server, between JACK's own tools and FluidSynth.</summary>
[Trait("Needs", "tools")]
public sealed class JackTests : IDisposable
{
    private readonly Studio studio = new();
    private readonly ITestOutputHelper output;

    public JackTests(ITestOutputHelper output)
    {
        this.output = output;
        studio.StartJack();
    }

    public void Dispose() => studio.Dispose();

    [Theory]
    [InlineData("jack", "mpe")]
    [InlineData("jack", "multichannel")]
    [InlineData("jack", "mts")]
    [InlineData("rtmidi-jack", "multichannel")]
    public void FluidSynthPlaysAJustTriadWhoseSoundMovesTheRoughness(string midi, string tuning)
    {
        studio.Start("fluidsynth", "-a", "jack", "-m", "jack", "-R0", "-C0", "-r", "48000", "-g", "1", PlainSoundFont.Write(studio.PathOf("plain.sf2")));
        var host = studio.StartLive("jack", "--midi", midi, "--output", tuning, "--midi-in", "keys", "--midi-out", "fluidsynth", "--audio-in", "fluidsynth");
        Studio.WaitToHear(host, midi == "jack" ? "Connected midi_out to" : "MIDI output: ");
        Studio.WaitToHear(host, "to in_right");
        Assert.InRange(Roughness(Studio.NextFrame(host, _ => true, "a frame")), 0, 0.001);

        // The sequencer starts before it is connected, so the triad is struck anew every six seconds.
        studio.Start("jack_midiseq", "keys", "288000", "24000", "60", "260000", "24000", "64", "260000", "24000", "67", "260000");
        Studio.NextFrame(host, frame => Notes(frame) == 3 && Roughness(frame) > 0.05, "a rough triad");
        float[] played = studio.Record(studio.Run("jack_lsp").Output.Split('\n').First(port => Regex.IsMatch(port, "^fluidsynth.*:(left|l_00)")), seconds: 2);

        // Of four stretches, the loudest has no gap in it.
        double rootHertz = Signals.Hertz(60 + (Signals.CentsNear(played, 48_000, 60) / 100));
        float[] triad = played.Chunk(24_000).Where(part => part.Length == 24_000).MaxBy(part => Signals.Amplitude(part, 48_000, rootHertz));
        double[] hertz = [.. new[] { 60, 64, 67 }.Select(key => Signals.Hertz(key + (Signals.CentsNear(triad, 48_000, key) / 100)))];
        double[] errors = [Signals.Cents(hertz[1] / hertz[0] / 1.25), Signals.Cents(hertz[2] / hertz[0] / 1.5), Signals.Cents(hertz[2] / hertz[1] / 1.2)];
        output.WriteLine($"{midi}, {tuning}: off by {string.Join(", ", errors.Select(cents => $"{cents:F2}"))} cents");
        Assert.All(errors, cents => Assert.InRange(cents, -1.5, 1.5));
    }

    [Fact]
    public void ANoteLeavesOnTheSampleOnWhichItCame()
    {
        var dump = studio.Start("stdbuf", "-oL", "jack_midi_dump", "dump");
        studio.StartLive("jack", "--midi-in", "keys", "--midi-out", "dump");
        studio.Start("jack_midiseq", "keys", $"{8 * 1024}", "333", "60", $"{1024 + 444}");
        Tool.WaitUntil(() => Regex.Count(dump.Output, ": 8. 3c") >= 3, "three notes");
        Assert.Equal(["333"], Regex.Matches(dump.Output, @"(\d+): 9. 3c").Select(match => match.Groups[1].Value).Distinct());
        Assert.Equal(["777"], Regex.Matches(dump.Output, @"(\d+): 8. 3c").Select(match => match.Groups[1].Value).Distinct());
    }

    [Theory]
    [InlineData("jack", "TERM")]
    [InlineData("jack", "KILL")]
    [InlineData("rtmidi-jack", "TERM")]
    public void ItOutlivesTheServerAndReconnectsAtAnotherRate(string midi, string signal)
    {
        var host = studio.StartLive("jack", "--midi", midi, "--midi-in", "keys", "--record", studio.PathOf("take.wav"));
        var keys = StartRepeating(60);
        Studio.NextFrame(host, frame => Notes(frame) == 1, "a note");
        studio.StopJack(signal);
        Studio.WaitToHear(host, "The JACK server has gone.");
        Studio.NextFrame(host, frame => Notes(frame) == 0, "the note to end, on the clock");
        Tool.Run("sh", ["-c", $"kill -KILL {keys.Id}"]);

        studio.StartJack(44_100);
        StartRepeating(69);
        Studio.WaitToHear(host, "JACK at 44100 Hz");
        Studio.NextFrame(host, frame => Notes(frame) == 1 && frame.GetProperty("chroma")[9].GetDouble() == 1, "an A from the new server");
        Studio.WaitToHear(host, "Connected out_left to system:playback_1", times: 2);
        Studio.Signal(host, "INT");
        Assert.EndsWith("with 0 garbage collections.\n", host.Finish().Errors, StringComparison.Ordinal);
        Assert.True(Sound.Peak(Sound.Read(studio.PathOf("take.wav"))) > 0.01);
        Assert.InRange(Signals.CentsNear(Sound.Read(studio.PathOf("take-2.wav"))[^22_050..], 44_100, 69), -19, 19);
    }

    [Fact]
    public void AKeyboardThatGoesAwayLeavesNoNoteDown()
    {
        var host = studio.StartLive("jack", "--midi-in", "keys");
        Studio.WaitToHear(host, "Audio: JACK");
        studio.Start("jack_midiseq", "keys", "4800000", "96000", "60", "4000000");
        Studio.NextFrame(host, frame => Notes(frame) == 1, "a note");
        studio.Run("jack_disconnect", "keys:out", "rta:midi_in").Succeeded();
        Studio.NextFrame(host, frame => Notes(frame) == 0, "its end");
        Assert.DoesNotContain("keys", studio.Run("jack_lsp", "-c", "rta:midi_in").Succeeded(), StringComparison.Ordinal);
    }

    [Fact]
    public void CtrlCReleasesEveryNoteAndCompletesTheRecordings()
    {
        var dump = studio.Start("stdbuf", "-oL", "jack_midi_dump", "dump");
        string wave = studio.PathOf("take.wav"), midi = studio.PathOf("take.mid");
        var host = studio.StartLive("jack", "--midi-in", "keys", "--midi-out", "dump", "--set", "voice=on", "--record", wave, "--record-midi", midi);
        Studio.WaitToHear(host, "Connected midi_out");
        studio.Start("jack_midiseq", "keys", "4800000", "96000", "60", "4000000", "96000", "64", "4000000");
        Studio.NextFrame(host, frame => Notes(frame) == 2 && Roughness(frame) > 0.01, "two notes");
        Studio.Signal(host, "INT");
        double seconds = Studio.Frames(host.Finish().Succeeded())[^1].GetProperty("time").GetDouble();

        Tool.WaitUntil(() => Regex.Count(dump.Output, ": 8. (3c|40)") == 2, "two note-offs");
        float[] recorded = Sound.Read(wave);

        // In whole samples: the printed time is rounded, and the recording may end on that very frame.
        int heard = (int)Math.Round(seconds * 48_000);
        Assert.InRange(recorded.Length, heard, heard + (3 * 48_000));
        Assert.True(Sound.Peak(recorded) > 0.05 && Sound.Peak(recorded[^100..]) < 0.001);
        const string List = "import mido, sys; print(*(f'{m.type}:{m.note}' for m in mido.MidiFile(sys.argv[1]) if m.type.startswith('note')))";
        Assert.Equal(["note_off:60", "note_off:64", "note_on:60", "note_on:64"], Tool.Run("/usr/bin/python3", ["-c", List, midi]).Succeeded().Trim().Split(' ').Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheInputReachesTheSpeakersOnlyWhenAsked(bool isAsked)
    {
        studio.Start("jack_simple_client", "microphone");
        var host = studio.StartLive("jack", ["--audio-in", "microphone", .. isAsked ? ["--thru"] : Array.Empty<string>()]);
        Studio.NextFrame(host, frame => frame.GetProperty("chroma").EnumerateArray().Any(level => level.GetDouble() > 0), "the input");
        Assert.Equal(isAsked, Sound.Peak(studio.Record("rta:out_left", seconds: 1)) > 0);
    }

    [Fact]
    public void WithNoFlagsItTakesTheHardwareThatDevicesLists()
    {
        var listed = JsonSerializer.Deserialize<JsonElement>(studio.Run(Repository.Rta, "devices", "--json").Succeeded()).EnumerateArray()
            .Where(device => device.GetProperty("service").GetString() == "JACK" && device.GetProperty("default").GetBoolean()).Select(device => device.GetProperty("name").GetString()).ToList();
        Assert.Equal(["system:capture_1", "system:capture_2", "system:playback_1", "system:playback_2"], listed);
        string said = studio.Run(Repository.Rta, "live", "--midi", "jack", "--seconds", "0.5").Errors;
        Assert.All(listed, port => Assert.Contains(port, said, StringComparison.Ordinal));
    }

    [Fact]
    public void NothingIsAllocatedOnceItRuns()
    {
        using var receiver = new System.Net.Sockets.UdpClient(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        string input = Sound.Write(studio.PathOf("in.wav"), 44_100, Signals.Tones(44_100, 0.5, 220, 233));
        StartRepeating(60);
        var host = studio.StartLive(
            "jack", "--midi-in", "keys", "--input", input, "--loop", "--record", studio.PathOf("take.wav"), "--record-midi", studio.PathOf("take.mid"), "--osc", $"{receiver.Client.LocalEndPoint}");
        var first = Studio.NextFrame(host, frame => Notes(frame) == 1 && frame.GetProperty("time").GetDouble() > 4, "the start to be over");
        var last = Studio.NextFrame(host, frame => frame.GetProperty("time").GetDouble() > first.GetProperty("time").GetDouble() + 15, "fifteen seconds");
        Assert.Equal(first.GetProperty("allocated").GetInt64(), last.GetProperty("allocated").GetInt64());
        Assert.True(receiver.Available > 0);
    }

    private static double Roughness(JsonElement frame) => frame.GetProperty("roughness").GetDouble();

    private static int Notes(JsonElement frame) => frame.GetProperty("notes").GetArrayLength();

    private Tool StartRepeating(int key) => studio.Start("jack_midiseq", "keys", "48000", "0", $"{key}", "47000");
}
