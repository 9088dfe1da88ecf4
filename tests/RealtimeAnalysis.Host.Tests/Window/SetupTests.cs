using System.Text.RegularExpressions;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The window choosing the devices of a running <c>rta live</c>.</summary>
[Trait("Needs", "tools")]
public sealed class SetupTests : IDisposable
{
    private const string ClosesZone = @": b0 64 06 .*\n(.*: b0 65 00 .*\n)?.*: b0 06 00 ";

    private readonly Studio studio = new();

    private string SetupFile => studio.PathOf("config/RealtimeAnalysis/live.json");

    public void Dispose() => studio.Dispose();

    [Fact]
    public Task OnJackItChoosesPortsShowsActivityAndStartsAsItWasLeft() => Desk.Use(null, async desk =>
    {
        studio.StartJack();
        Tool first = studio.Start("stdbuf", "-oL", "jack_midi_dump", "first");
        Tool second = studio.Start("stdbuf", "-oL", "jack_midi_dump", "second");
        studio.Start("jack_simple_client", "microphone");

        // A key is always down, and the next is struck before any change of port can be over.
        studio.Start("jack_midiseq", "keys", "4800", "0", "60", "4700");
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("silent");
        await desk.Pick("Audio input", "microphone:output1 + output2");
        await desk.UntilItSays("-14 dB");
        await desk.Pick("Audio output", "system:playback_2");
        await desk.Until(() => Cables("rta:out_left") == "system:playback_2", "the other speaker");
        Assert.Equal("microphone:output2", Cables("rta:in_right"));

        await desk.Pick("MIDI input", "keys:out");
        await desk.Until(() => Regex.IsMatch(desk.Words, @"(?m)^[1-9]\d* in$"), "MIDI activity");
        await desk.Pick("MIDI output", "first:input");
        await desk.Until(() => first.Output.Contains("note on"), "a note");
        await desk.Pick("MIDI output", "second:input");
        await desk.Until(() => second.Output.Contains("note on"), "a note on the other");
        await desk.Until(() => Regex.IsMatch(first.Output, ClosesZone), "the first one's zone to be closed");
        await desk.Until(() => Regex.Matches(first.Output, "note o[nf]+")[^1].Value == "note off", "its note to end");
        Assert.DoesNotMatch(ClosesZone, second.Output);
        Assert.Equal("second:input", Cables("rta:midi_out"));

        await desk.Pick("Block size", "2048 frames, 42.7 ms");
        Assert.Contains("2048", studio.Run("jack_bufsize").Succeeded());
        desk.Window.Session[ParameterId.ConcertPitch] = 432;
        await desk.Until(() => desk.Window.Session.Engine.Values[(int)ParameterId.ConcertPitch] == 432, "the echo");
        Assert.Contains("with 0 garbage collections", host.Stop());
        Tool.WaitUntil(() => Regex.IsMatch(second.Output, ClosesZone), "the zone to be closed on quitting");

        byte[] left = File.ReadAllBytes(SetupFile);
        host = await desk.StartHost(studio, "--name", "rta");
        await desk.Until(() => desk.Chosen("MIDI output") == "None", "a run with options");
        Assert.Equal(440, desk.Window.Session[ParameterId.ConcertPitch]);
        await desk.Pick("MIDI output", "first:input");
        host.Stop();
        Assert.Equal(left, File.ReadAllBytes(SetupFile));

        await desk.StartHost(studio);
        await desk.UntilItSays("Listening to keys:out. Playing second:input.");
        Assert.Equal((432, 0), (desk.Window.Session[ParameterId.ConcertPitch], desk.Window.Session[ParameterId.Voice]));
        Assert.Equal(("microphone:output1", "system:playback_2"), (Cables("rta:in_left"), Cables("rta:out_left")));
    });

    [Fact]
    public Task OnSystemAudioItMovesBetweenDevicesAndSaysThatItsFileWasDamaged() => Desk.Use(null, async desk =>
    {
        Directory.CreateDirectory(Path.GetDirectoryName(SetupFile));
        File.WriteAllText(SetupFile, "{\"version\": 1, \"aud");
        studio.StartPulseAudio();
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("live.json is damaged");
        await desk.Pick("Audio output", "Room");
        await desk.Pick("Block size", "1024 frames, 21.3 ms");
        await desk.UntilItSays("PulseAudio at 48000 Hz, 1024 frames a block; in: none; out: Room");
        await desk.Pick("Audio service", "JACK");
        await desk.UntilItSays("No JACK server is running, so nothing is heard.");
        await desk.Pick("Audio service", "The system's devices");
        await desk.Pick("Audio output", "Room");

        // What was chosen is on disk at once, and so outlives a crash.
        Studio.Signal(host, "KILL");
        await desk.StartHost(studio);
        await desk.UntilItSays("1024 frames a block; in: none; out: Room");
    });

    [Fact]
    public void OnJackACableFromOutputToInputGivesOneNoteAndAMessage()
    {
        studio.StartJack();
        Tool dump = studio.Start("stdbuf", "-oL", "jack_midi_dump", "dump");
        Tool host = studio.StartLive("jack", "--midi-in", "keys", "--midi-out", "dump");
        Studio.WaitToHear(host, "Connected midi_out");
        studio.Connect("rta:midi_out", "rta:midi_in");
        Studio.WaitToHear(host, "A MIDI loop");

        // Two keys in turn, since the host may connect at any time. An echo would strike one twice.
        studio.Start("jack_midiseq", "keys", "48000", "0", "60", "12000", "24000", "62", "12000");
        Tool.WaitUntil(() => Regex.IsMatch(dump.Output, "(?s) 3c .. note on.* 3e 40 note off"), "both notes to end");
        string[] struck = [.. Regex.Matches(dump.Output, " (..) .. note on").Select(note => note.Groups[1].Value)];
        Assert.All(struck.Zip(struck[1..]), pair => Assert.NotEqual(pair.First, pair.Second));
    }

    private string Cables(string port) =>
        string.Join(' ', studio.Run("jack_lsp", "-c", port).Succeeded().Split('\n')[1..]
            .Select(line => line.Trim())).Trim();
}
