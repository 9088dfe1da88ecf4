using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Rendering;
using Xunit.Abstractions;

namespace RealtimeAnalysis.Offline.Tests.Commands;

/// <summary>Pitches measured from the audio of <c>rta render</c>, and of FluidSynth playing what <c>rta retune</c> wrote.</summary>
public sealed class SoundingTests(ITestOutputHelper log) : WithPieces
{
    // Each within an octave, so that no overtone lies on another note.
    private static readonly int[][] Triads = [[60, 64, 67], [60, 64, 69], [62, 65, 69], [62, 67, 71], [64, 68, 71], [61, 64, 69], [63, 66, 70], [60, 64, 67]];

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("multichannel", 440)]
    [InlineData("multichannel", 432)]
    [InlineData("mts", 440)]
    [InlineData("mts", 432)]
    public void FluidSynthSoundsEachNoteWithinOneAndAHalfCentsOfItsTarget(string output, int concertHertz)
    {
        // A General MIDI reset at the start undoes any tuning that was set up before it.
        var notes = MidiFile.Read(Midi("triads.mid", Triads)).Tracks[0];
        Tracks("triads.mid", notes.Prepend(MidiFileEvent.SysEx(0, [0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7])));
        Rta("retune", "triads.mid", "--out", "just.mid", "--output", output, "--concert-pitch", $"{concertHertz}").Succeeded();
        PlainSoundFont.Write(PathOf("plain.sf2"));
        Shell("fluidsynth -niq -R0 -C0 -g 1 -r 48000 -F played.wav plain.sf2 just.mid");

        float[] played = Samples(PathOf("played.wav"));
        Receiver.Heard[] targets = [.. Triads.SelectMany((_, chord) => Play(PathOf("just.mid"), (0.5 * chord) + 0.25).Down)];
        double[] errors = [.. targets.Select((note, index) => Signals.CentsNear(Held(played, index / 3), 48_000, note.Pitch / 100))];
        log.WriteLine($"{output} at {concertHertz} Hz: at most {errors.Max(Math.Abs):F2} cents out");
        Assert.Equal(24, errors.Length);
        Assert.All(errors, cents => Assert.InRange(cents, -1.5, 1.5));
        Assert.Equal(Signals.Cents(5 / 4.0), targets[1].Pitch - targets[0].Pitch, 0.05);
        Assert.Equal(Signals.Cents(concertHertz / 440.0), targets.Average(note => note.Cents), 15.0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RenderingSoundsJustIntervalsAndEndsInSilence(bool hasSoundFont)
    {
        string[] instrument = hasSoundFont ? ["--soundfont", PlainSoundFont.Write(PathOf("plain.sf2"))] : [];
        ToolResult result = Rta(["render", Midi("triads.mid", Triads), "--out", "played.wav", .. instrument]);
        Assert.Equal((0, ""), (result.ExitCode, result.Errors));

        float[] played = Samples(PathOf("played.wav"));
        Dictionary<int, double> ratios = new() { [3] = 6 / 5.0, [4] = 5 / 4.0, [5] = 4 / 3.0 };
        foreach (var (chord, keys) in Triads.Index())
        {
            double[] pitches = [.. keys.Select(key => (100 * key) + Signals.CentsNear(Held(played, chord), 48_000, key))];
            Assert.All([1, 2], upper => Assert.Equal(Signals.Cents(ratios[keys[upper] - keys[upper - 1]]), pitches[upper] - pitches[upper - 1], 0.3));
        }

        Assert.InRange(played[^1000..].Max(Math.Abs), 0, 1e-4);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(2)]
    public void DrumsOnAnyChannelPlayTheKitOfASoundFontAndTheVoiceSaysThatItHasNone(int channel)
    {
        const byte Gm2Drums = 120;
        Tracks("drums.mid", [new MidiFileEvent(0, (byte)(0xB0 | channel), 0, Gm2Drums), new MidiFileEvent(0, (byte)(0x90 | channel), 60, 100), new MidiFileEvent(500, (byte)(0x80 | channel), 60)]);
        Rta("render", "drums.mid", "--out", "kit.wav", "--soundfont", PlainSoundFont.Write(PathOf("plain.sf2"))).Succeeded();
        Assert.Equal(0, Signals.CentsNear(Held(Samples(PathOf("kit.wav")), 0), 48_000, 67), 0.1);

        Assert.Contains("leaves out the drums", Rta("render", "drums.mid", "--out", "voice.wav").Errors);
        Assert.Equal(0, Samples(PathOf("voice.wav")).Max(Math.Abs));
    }

    [Fact]
    [Trait("Needs", "tools")]
    public void ARenderThatIsStoppedLeavesNoFile()
    {
        string input = Midi("hour.mid", Enumerable.Repeat(Triads[0], 7200));
        using var render = Tool.Start(Repository.Rta, ["render", input, "--out", PathOf("hour.wav")]);
        Tool.WaitUntil(() => Directory.GetFiles(Root).Length > 1, "the draft");
        Tool.Run("sh", ["-c", $"kill {render.Id}"]).Succeeded();
        Assert.NotEqual(0, render.Finish().ExitCode);
        Assert.Equal([input], Directory.GetFiles(Root));
    }

    [Fact]
    public void AWaveIsNotPassedOffAsAnotherFormat() => Assert.Contains("only WAV", Refusal("render", Midi("triads.mid", Triads), "--out", "triads.MP3"));

    [Fact]
    public void FuzzedSoundFontsPlayOrAreRefusedByName()
    {
        byte[] whole = File.ReadAllBytes(PlainSoundFont.Write(PathOf("plain.sf2")));
        int tables = whole.AsSpan().IndexOf("pdta"u8), refused = 0;
        using AudioEngine settings = new();
        MidiRenderer renderer = new() { Settings = settings, SampleRate = 16_000, SoundFontPath = PathOf("plain.sf2") };
        string input = Midi("triad.mid", Triads[..1]);
        Random random = new(1);
        for (int round = 0; round < 300; round++)
        {
            Save("plain.sf2", [.. whole[..tables], .. random.Mutate(whole[tables..])]);
            if (Record.Exception(() => renderer.Render(input, PathOf("played.wav"))) is { } failure)
            {
                Assert.True(failure is InputException && failure.Message.Contains("plain.sf2", StringComparison.Ordinal), $"Round {round}: {failure}");
                refused++;
            }
        }

        Assert.InRange(refused, 1, 299);
    }

    /// <summary>The left channel of a chord, without its attack.</summary>
    private static float[] Held(float[] stereo, int chord) => [.. Enumerable.Range((24_000 * chord) + 4800, 18_000).Select(frame => stereo[2 * frame])];
}
