using System.Runtime.Versioning;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The commands as a user runs them, on the clock.</summary>
[SupportedOSPlatform("linux")]
[Trait("Needs", "tools")]
public sealed class HostTests : IDisposable
{
    private readonly Studio studio = new();

    public void Dispose() => studio.Dispose();

    [Fact]
    public void WithNoDisplayAndNoDeviceTheDemoSaysSoAndShowsMeters()
    {
        var result = studio.Run(Repository.JitRta, "demo", "--seconds", "2.5", "--audio", "jack");
        Assert.Matches(@"rough 0\.\d{3} .* C\+0\.0 E\+0\.0 G\+0\.0", result.Succeeded());
        Assert.Matches("no display(?s).*Running on a clock", result.Errors);
        Assert.DoesNotContain("compiled on the audio thread", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void NothingIsCompiledOnTheAudioThread()
    {
        string piece = Pieces.Chord(studio.PathOf("a.mid"), 0.3, 60, 64, 67);
        string[] options = ["--input", piece, "--loop", "--seconds", "2", "--output", "mts", "--set", "follow-audio=on",
            "--record", studio.PathOf("a.wav")];
        ToolResult result =
            studio.Run(Repository.JitRta, ["live", "--no-window", "--audio", "clock", "--midi", "none", .. options]);
        Assert.EndsWith(" 0 garbage collections.\n", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void TheWindowFindsTheDemoAndTheSoundOutlivesIt()
    {
        studio.StartScreen();
        var demo = studio.StartRta("demo", "--json", "--audio", "clock");
        var shown = JsonSerializer.Deserialize<JsonElement>(studio.Run(Repository.JitRta, "monitor", "--snapshot", studio.PathOf("window.png")).Succeeded());
        Assert.Equal("rta-demo", shown.GetProperty("label").GetString());
        Assert.Equal("[[1,null]]", shown.GetProperty("diagrams")[2].ToString());
        using var picture = SkiaSharp.SKBitmap.Decode(studio.PathOf("window.png"));
        Assert.Equal((1280, 720), (picture.Width, picture.Height));
        Assert.True(picture.Pixels.Distinct().Count() > 1000);

        Tool.WaitUntil(() => studio.Run("xdotool", "search", "--name", "rta-demo - RealtimeAnalysis").ExitCode == 0, "the demo's own window");
        string child = Assert.Single(File.ReadAllText($"/proc/{demo.Id}/task/{demo.Id}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Tool.Run("sh", ["-c", $"kill -KILL {child}"]).Succeeded();
        Studio.WaitToHear(demo, "the sound goes on");
        Studio.NextFrame(demo, frame => frame.GetProperty("roughness").GetDouble() > 0.05, "more chords");
    }

    [Fact]
    public void RealKeysAndTheMousePlayTheEngine()
    {
        studio.StartScreen();
        var host = studio.StartLive("clock");
        studio.StartRta("monitor", "--view", "play");
        Tool.WaitUntil(() => studio.Run("xdotool", "search", "--onlyvisible", "--name", "rta - RealtimeAnalysis").ExitCode == 0, "the window");
        studio.Run("xdotool", "mousemove", "640", "250", "keydown", "a", "keydown", "d").Succeeded();
        Studio.NextFrame(host, frame => string.Join(' ', frame.GetProperty("notes").EnumerateArray().Select(note => note.GetProperty("key"))) == "60 64", "C and E");
        studio.Run("xdotool", "keyup", "a", "keyup", "d", "mousemove", "880", "250", "mousedown", "1").Succeeded();
        Studio.NextFrame(host, frame => frame.GetProperty("notes").GetArrayLength() == 0 && frame.GetProperty("chroma")[9].GetDouble() == 1, "an A on the strip");
    }

    [Theory]
    [InlineData(22_050)]
    [InlineData(48_000)]
    [InlineData(96_000)]
    public void AnAudioFileKeepsItsPitchAndLengthAndGainsNoRoughness(int fileRateHertz)
    {
        string input = Sound.Write(studio.PathOf("in.wav"), fileRateHertz, Signals.Sines(fileRateHertz, 1, (1000, 0.5))), take = studio.PathOf("take.wav");
        var frames = Studio.Frames(studio.RunOnClock("--json", "--input", input, "--record", take).Succeeded());
        float[] recorded = Sound.Read(take);
        Assert.Equal(0.5, Signals.Amplitude(recorded[..48_000], 48_000, 1000), 3);
        Assert.InRange(Array.FindLastIndex(recorded, sample => Math.Abs(sample) > 0.05), 47_990, 48_010);
        Assert.InRange(frames.Where(frame => frame.GetProperty("time").GetDouble() is > 0.2 and < 0.9).Max(frame => frame.GetProperty("roughness").GetDouble()), 0, 0.001);
    }

    [Fact]
    public void AKilledHostLeavesRecordingsThatPlay()
    {
        string wave = studio.PathOf("take.wav"), midi = studio.PathOf("take.mid");
        var host = studio.StartLive("clock", "--input", Pieces.Chord(studio.PathOf("a.mid"), 0.3, 69), "--loop", "--record", wave, "--record-midi", midi);
        Studio.NextFrame(host, frame => frame.GetProperty("time").GetDouble() > 4, "four seconds");
        Studio.Signal(host, "KILL");
        host.Finish();
        const string Count = "import mido, sys, wave; print(sum(m.type == 'note_on' for m in mido.MidiFile(sys.argv[1])) >= 4, wave.open(sys.argv[2]).getnframes() >= 48000)";
        Assert.Equal("True True", Tool.Run("/usr/bin/python3", ["-c", Count, midi, wave]).Succeeded().Trim());
    }

    [Fact]
    public void ADiskThatTakesNoMoreEndsTheRecordingButNotTheSound()
    {
        // The runtime maps its compiled code through a file, which the limit would stop too.
        const string Limited = "trap '' XFSZ; ulimit -f 800; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";
        var result = studio.Run("sh", "-c", Limited, "sh", Repository.Rta, "live", "--no-window", "--audio", "clock", "--midi", "none", "--seconds", "3", "--record", studio.PathOf("take.wav"));
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("take.wav: the disk takes no larger file. The recording ends here.\n.*Stopped after [3-9][^\n]*\n$", result.Errors);
    }

    [Fact]
    public void ItEndsWhenItsReaderDoes() =>
        Assert.Equal(3, Studio.Frames(studio.Run("sh", "-c", "\"$0\" live --no-window --json --audio clock --midi none | head -n 3", Repository.Rta).Succeeded()).Count);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OnlyItsOwnerReachesTheLinkAndANamedFolderStaysAsItIs(bool isNamed)
    {
        string folder = isNamed ? studio.LinkFolder : studio.PathOf("realtime-analysis");
        studio.Variables["RTA_LINK_FOLDER"] = isNamed ? folder : null;
        File.SetUnixFileMode(studio.Folder.Root, (UnixFileMode)0b111_101_101);
        File.SetUnixFileMode(Directory.CreateDirectory(folder).FullName, (UnixFileMode)0b111_111_111);
        Studio.NextFrame(studio.StartLive("clock"), _ => true, "a frame");
        Assert.Equal((UnixFileMode)(isNamed ? 0b111_111_111 : 0b111_000_000), File.GetUnixFileMode(folder));
        string socket = Assert.Single(Directory.GetFiles(folder));
        string[] connect = ["/usr/bin/python3", "-c", "import socket, sys; socket.socket(socket.AF_UNIX).connect(sys.argv[1])", socket];
        Tool.Run(connect[0], connect[1..]).Succeeded();

        // Only root can play the other user.
        if (Environment.IsPrivilegedProcess)
        {
            File.SetUnixFileMode(socket, isNamed ? File.GetUnixFileMode(socket) : (UnixFileMode)0b111_111_111);
            Assert.Contains("PermissionError", Tool.Run("setpriv", ["--reuid=65534", "--regid=65534", "--clear-groups", .. connect], folder: "/").Errors, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("--input {0}/none.wav", "none.wav: no such file")]
    [InlineData("--input {0}/kept.wav", "kept.wav: ")]
    [InlineData("--record {0}/kept.wav", "kept.wav: exists already")]
    [InlineData("--record {0}/a.wav --record-midi {0}/a.wav", "two outputs")]
    [InlineData("--record {0}/no/a.wav", "no such folder")]
    [InlineData("--loop", "needs a file")]
    [InlineData("--osc 70000", "from 1 to 65535")]
    [InlineData("--osc localhost", "from 1 to 65535")]
    [InlineData("--set depth=101", "from 0 to 100")]
    [InlineData("--set voice=maybe", "Off, On")]
    [InlineData("--set loudness=1", "the keys are")]
    [InlineData("--name a:b", "no colon")]
    [InlineData("--seconds -1", "--seconds")]
    public void BadInputGetsOneLineAndChangesNoFile(string arguments, string cause)
    {
        File.WriteAllText(studio.PathOf("kept.wav"), "an earlier take");
        var result = studio.RunOnClock(arguments.Replace("{0}", studio.Folder.Root, StringComparison.Ordinal).Split(' '));
        Assert.NotEqual(0, result.ExitCode);
        Assert.Matches($"^rta: .*{Regex.Escape(cause)}.*\n$", result.Errors);
        Assert.Equal("an earlier take", File.ReadAllText(Assert.Single(Directory.GetFiles(studio.Folder.Root))));
    }

    [Fact]
    public void WithNoDisplayTheMonitorSaysWhatToDo()
    {
        var result = studio.Run(Repository.Rta, "monitor");
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("^rta: .*DISPLAY.*--no-window.*\n$", result.Errors);
    }
}
