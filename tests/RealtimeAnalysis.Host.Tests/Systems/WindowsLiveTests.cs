using System.Runtime.InteropServices;
using static RealtimeAnalysis.Host.Tests.MidiStandIn;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>
/// <c>rta live</c> on WASAPI, which Wine plays into PulseAudio, and on a stand-in for the MIDI drivers.
/// </summary>
[Collection(WinePrefix.Collection)]
[Trait("Needs", "tools"), Trait("System", "windows")]
public sealed class WindowsLiveTests : IDisposable
{
    private const string KeysOpened = "MIDI input: Flügel Keys.", SynthOpened = "MIDI output: Rack Synth.";

    private readonly Wine wine;
    private readonly MidiStandIn midi;

    public WindowsLiveTests(WinePrefix prefix)
    {
        wine = new Wine(prefix, hasSound: true);
        midi = new MidiStandIn(wine, Keys, Synth);
    }

    public void Dispose()
    {
        wine.Dispose();
        midi.Dispose();
    }

    [Fact]
    public void AKeyboardSoundsAJustChordThroughWasapi()
    {
        string devices = wine.RunRta("devices").Succeeded();
        Assert.Matches(@"WASAPI +--audio-out +Speakers", devices);
        Assert.Matches(@"Windows MIDI +--midi-in +Flügel Keys +yes\n.*--midi-out +Rack Synth", devices);

        string recording = wine.Studio.PathOf("speakers.raw");
        File.WriteAllText(recording, "");
        wine.Studio.Start("parec", "--device=speakers.monitor", "--format=float32le", "--rate=48000", "--channels=1",
            "--raw", recording);
        Tool host = StartLive("--audio-out", "Speakers", "--audio-in", "none", "--block", "2048");
        Studio.WaitToHear(host, "Audio: WASAPI at 48000 Hz");
        Studio.WaitToHear(host, KeysOpened);
        midi.PlayTriad();

        // A busy machine may drop a block, which blurs the pitches. It cannot make a tempered chord just.
        Tool.WaitUntil(() =>
            IsJust(MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(recording))), "a just chord in the speakers");
    }

    [Fact]
    public void ExclusiveModeIsAskedForAndARefusalIsSaid()
    {
        // Wine grants no exclusive stream. Its trace shows the share mode that was asked for, and 1 is exclusive.
        wine.Studio.Variables["WINEDEBUG"] = "-all,trace+pulse";
        ToolResult result = wine.RunRta(
            "live", "--no-window", "--midi", "none", "--audio-in", "none", "--exclusive", "--seconds", "0.1");
        Assert.Equal(0, result.ExitCode);
        Assert.Matches(@"AudioClient_(IsFormatSupported|Initialize) \(\w+\)->\(1,", result.Errors);
        Assert.Matches("Audio: WASAPI .*shared, since exclusive use was refused", result.Errors);
    }

    [Fact]
    public void NotesAndSysExPassAndAllEndsCleanly()
    {
        Tool host = StartOnClock("--midi-out", "rack");
        Studio.WaitToHear(host, SynthOpened);
        byte[] dump = SysEx(4104);
        midi.Play(SysEx(16_001));
        midi.Play(dump);
        midi.PlayTriad();
        Tool.WaitUntil(() => midi.Heard().Down.Length == 3, "the chord");
        midi.Heard().AssertMajorTriad(60, 1);
        Assert.Equal(
            [Convert.ToHexString(dump)], midi.Lines.Where(line => line.StartsWith("F0", StringComparison.Ordinal)));
        Studio.WaitToHear(host, "MIDI input Flügel Keys sent a SysEx of over 16000 bytes");

        Studio.Signal(host, "INT");
        host.Finish().Succeeded();
        Assert.Empty(midi.Heard().Down);
        Assert.Equal("# input closed", midi.Lines[^1]);

        static byte[] SysEx(int length) =>
            [0xF0, 0x7D, .. Enumerable.Range(0, length - 3).Select(at => (byte)(at % 127)), 0xF7];
    }

    [Fact]
    public void DevicesMayBeHeldUnpluggedAndPluggedInAgain()
    {
        midi.Hold(Keys, true);
        Tool host = StartOnClock("--midi-out", "rack");
        Studio.WaitToHear(host, "Flügel Keys does not open. Another program may hold it");
        midi.Hold(Keys, false);
        Studio.WaitToHear(host, KeysOpened);
        PlayTriad();

        midi.Unplug(Keys);
        Tool.WaitUntil(() => midi.Heard().Down.Length == 0, "the notes of the lost keyboard to end");
        midi.Unplug(Synth);
        Studio.WaitToHear(host, "MIDI output Rack Synth has gone");
        midi.Plug(Synth);
        midi.Plug(Keys);
        Studio.WaitToHear(host, KeysOpened, 2);
        Studio.WaitToHear(host, SynthOpened, 2);
        PlayTriad();

        // A loose plug, which is back before the list of devices is next read.
        midi.Unplug(Keys);
        midi.Plug(Keys);
        Studio.WaitToHear(host, KeysOpened, 3);
        Tool.WaitUntil(() => midi.Heard().Down.Length == 0, "the notes to end again");

        void PlayTriad()
        {
            int before = midi.Lines.Length;
            midi.PlayTriad();
            Tool.WaitUntil(() => midi.Heard(before).Down.Length == 3, "the chord");
            midi.Heard(before).AssertMajorTriad(60, 1);
        }
    }

    [Fact]
    public void ALoopbackCableToASynthesizerIsNotTakenForAKeyboard()
    {
        midi.Plug(Cable);
        Tool host = StartOnClock("--midi-out", "Cable", "--output", "mts");
        Studio.WaitToHear(host, "MIDI output: Cable.");
        midi.PlayTriad();
        Tool.WaitUntil(() => midi.Heard().Down.Length >= 3, "the chord");
        Studio.NextFrame(host, frame => frame.GetProperty("notes").GetArrayLength() == 3, "its frame");
        midi.Heard().AssertMajorTriad(60, 0.1);
        Assert.Equal(3, midi.Heard().Notes.Count);
        Assert.DoesNotContain("MIDI input: Cable", host.Errors);
    }

    [Fact]
    public void AnHoursMessagesAllocateNothing()
    {
        Tool host = StartOnClock("--midi-out", "rack", "--output", "mts", "--block", "64");
        Studio.WaitToHear(host, SynthOpened);
        long before = Allocated();
        midi.PlayAnHour();
        Assert.True(SpinWait.SpinUntil(
            () => midi.Lines.Any(line => line[0] == '#') || host.HasExited, TimeSpan.FromMinutes(5)), host.Errors);
        Assert.Contains("# 1080000 played; 43200 note-ons, 43200 note-offs and 3600 SysEx heard", midi.Lines);

        // Each thread's first use takes a block of 8 kB. One object for each SysEx alone would take far more.
        Assert.InRange(Allocated() - before, 0, 64_000);
        Studio.Signal(host, "INT");
        Assert.Contains("with 0 garbage collections", host.Finish().Errors);

        long Allocated() => Studio.NextFrame(host, _ => true, "a frame").GetProperty("allocated").GetInt64();
    }

    private static bool IsJust(ReadOnlySpan<float> recording)
    {
        float[] last = [.. recording[Math.Max(0, recording.Length - 24_000)..]];
        if (last.Length < 24_000 || last.Chunk(2000).Any(part => Sound.Peak(part) < 0.01))
        {
            return false;
        }

        double[] cents = [.. new[] { 60, 64, 67 }.Select(key => (100 * key) + Signals.CentsNear(last, 48_000, key))];
        return Math.Abs(cents[1] - cents[0] - Signals.Cents(5 / 4.0)) < 0.2
            && Math.Abs(cents[2] - cents[0] - Signals.Cents(3 / 2.0)) < 0.2;
    }

    private Tool StartOnClock(params string[] arguments) => StartLive(["--audio", "clock", .. arguments]);

    /// <summary>With Ctrl-C in working order.</summary>
    private Tool StartLive(params string[] arguments) =>
        wine.Studio.Start("env",
            ["--default-signal=INT", "wine", wine.PathThere(wine.Rta), "live", "--no-window", "--json", .. arguments]);
}
