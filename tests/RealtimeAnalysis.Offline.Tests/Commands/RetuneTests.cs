using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Tests.Commands;

public sealed class RetuneTests : WithPieces
{
    // mido's reading: every meta event, and each note with the program, volume and pan that it is struck with.
    private const string Describe = """
        import mido, sys
        now, state, lines = 0, [{"program": 0, 7: 100, 10: 64} for _ in range(16)], []
        for each in mido.MidiFile(sys.argv[1]):
            now += each.time
            if each.type == "program_change":
                state[each.channel]["program"] = each.program
            elif each.type == "control_change" and each.control in (7, 10):
                state[each.channel][each.control] = each.value
            elif each.type == "note_on":
                lines.append(f"{now:.4f} {'drum' if each.channel == 9 else 'note'} {each.note} {each.velocity} {state[each.channel]}")
            elif each.type == "note_off":
                lines.append(f"{now:.4f} off {each.note}")
            elif each.is_meta and each.type != "end_of_track" and getattr(each, "name", "") != "Retuned":
                lines.append(f"{now:.4f} {each.copy(time=0)}")
        print(*sorted(lines), sep="\n")
        """;

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("mpe")]
    [InlineData("multichannel")]
    [InlineData("mts")]
    public void ABandKeepsItsTempoTextDrumsAndInstruments(string output)
    {
        // Three parts play so many notes that every channel changes hands; the last part changes its instrument halfway.
        int[] beats = [.. Enumerable.Range(0, 13)];
        IEnumerable<MidiFileEvent> Part(int channel, byte program, int voice) =>
        [
            new(0, (byte)(0xC0 | channel), program), new(0, (byte)(0xB0 | channel), 7, (byte)(70 + channel)), new(0, (byte)(0xB0 | channel), 10, (byte)(10 * channel)),
            .. beats.SelectMany(beat => Note(channel, Cadence[beat % 4][voice], 500 * beat, 450)),
        ];
        string input = Tracks(
            "band.mid",
            [MidiFileEvent.Meta(0, 3, "Song"u8.ToArray()), MidiFileEvent.Tempo(0, 600_000), MidiFileEvent.Meta(700, 5, "la"u8.ToArray()), MidiFileEvent.Tempo(1200, 400_000)],
            Part(0, 32, 1),
            Part(1, 40, 2),
            [.. Part(4, 73, 3), new(2990, 0xC4, 68)],
            [new(0, 0xC9, 16), .. beats.SelectMany(beat => Note(9, 38, 500 * beat, 100))]);

        Assert.Equal(39, Json("retune", input, "--out", "just.mid", "--output", output)[0].GetProperty("notes").GetInt32());
        string before = Read(input);
        Assert.All(["lyrics", "400000", "drum 38", "'program': 68"], text => Assert.Contains(text, before));
        Assert.Equal(before, Read(PathOf("just.mid")));

        Receiver synthesizer = Play(PathOf("just.mid"));
        synthesizer.AssertMajorTriad(60, 0.6);
        Assert.Empty(synthesizer.Down);
        Assert.All(synthesizer.Notes.Where(note => note.Channel == 9), drum => Assert.Equal(0, drum.Cents));

        static string Read(string path) => Tool.Run("/usr/bin/python3", ["-c", Describe, path]).Succeeded();
    }

    [Theory]
    [InlineData("mpe", true)]
    [InlineData("multichannel", true)]
    [InlineData("mts", false)]
    public void WhenChannelsRunShortItKeepsEveryNoteAndSaysWhatGave(string output, bool runsShort)
    {
        // Ten instruments play three pitch classes each, and no two of those could share a channel.
        int[] channels = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10];
        string input = Tracks("tutti.mid", [.. channels.Select(channel => new[] { 0, 4, 7 }
            .SelectMany(step => Note(channel, (12 * Math.Min(channel, 9)) + step, 0, 500)).Prepend(new(0, (byte)(0xC0 | channel), (byte)(8 * channel))))]);
        ToolResult result = Rta("retune", input, "--out", "just.mid", "--output", output, "--json");
        var report = Parse(result.Succeeded())[0];
        int mistuned = report.GetProperty("mistuned").GetInt32();

        Assert.Equal(30, Play(PathOf("just.mid")).Notes.Count);
        Assert.Equal(runsShort, mistuned + report.GetProperty("misvoiced").GetInt32() > 0);
        Assert.Matches(runsShort ? $"tutti.mid: channels ran short: of 30 notes, {mistuned} .*--output mts" : "^$", result.Errors);
    }

    [Fact]
    [Trait("System", "linux")]
    public void NoOutputReplacesAnInput()
    {
        Directory.CreateDirectory(PathOf("songs"));
        byte[] original = File.ReadAllBytes(Midi("songs/a.mid", Cadence));
        Midi("b.mid", Cadence);
        Directory.CreateSymbolicLink(PathOf("link"), "songs");
        string scale = Save("fifth.scl", "Fifths\n1\n3/2\n"u8.ToArray());
        string[][] attempts =
        [
            ["retune", "songs/a.mid", "--out", "link/a.mid"], ["retune", "songs", "--out", "link"], ["retune", "b.mid", "songs/a.mid", "--out", "songs"],
            ["retune", "b.mid", "--scale", scale, "--out", scale], ["render", "songs/a.mid", "--out", "link/a.mid"], ["render", "b.mid", "--soundfont", scale, "--out", scale],
        ];
        Assert.All(attempts, attempt => Assert.Contains("is also an input", Refusal(attempt)));
        Assert.Equal(original, File.ReadAllBytes(Assert.Single(Directory.GetFiles(PathOf("songs")))));
    }

    [Fact]
    public void AFolderGivesItsMidiByContentAndABadFileStopsNoOther()
    {
        Directory.CreateDirectory(PathOf("songs"));
        Save("songs/a.mid", "not MIDI"u8.ToArray());
        Midi("songs/b.MID", Cadence);
        Midi("songs/c", Cadence);
        Save("songs/._b.mid", [0, 5, 22, 7]);
        Wave("songs/d.wav", new float[100]);

        // The second run finds the first one's output below its input.
        for (int run = 0; run < 2; run++)
        {
            ToolResult result = Rta("retune", "songs", "--out", "songs/just");
            Assert.Equal(1, result.ExitCode);
            Assert.Matches("^rta: songs.a.mid: .*\n$", result.Errors);
            Assert.Equal(["b.MID", "c"], Directory.GetFiles(PathOf("songs/just")).Select(Path.GetFileName).Order());
        }
    }

    [Fact]
    public void TwoInputsOfOneNameAreRefusedBeforeAnythingIsWritten()
    {
        Directory.CreateDirectory(PathOf("old"));
        Assert.Contains("would be written for both", Refusal("retune", Midi("a.mid", Cadence), Midi("old/a.mid", Cadence), "--out", "just"));
        Assert.False(Path.Exists(PathOf("just")));
    }

    [Theory]
    [InlineData("--prime-limit 7", 70, 968.826)]
    [InlineData("--mode steady", 64, 386.314)]
    [InlineData("--scale twelve --tonic Bb", 64, 609.776 - 203.910)]
    [InlineData("--scale twelve --tonic C --depth 50", 64, 393.157)]
    public void TheTuningOptionsSetTheIntervals(string options, int key, double centsAboveC)
    {
        Rta(["retune", Midi("seventh.mid", [[60, 64, 67, 70]]), "--out", "just.mid", "--output", "mts", .. options.Split(' ')]).Succeeded();
        Receiver synthesizer = Play(PathOf("just.mid"));
        Assert.Equal(centsAboveC, synthesizer[key].Pitch - synthesizer[60].Pitch, 0.05);
    }

    private static MidiFileEvent[] Note(int channel, int key, int tick, int ticks) => [new(tick, (byte)(0x90 | channel), (byte)key, 90), new(tick + ticks, (byte)(0x80 | channel), (byte)key)];
}
