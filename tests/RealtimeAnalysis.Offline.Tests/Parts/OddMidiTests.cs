using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Tests.Parts;

/// <summary>Small files, each with one thing that real ones have, by what is heard of them.</summary>
public sealed class OddMidiTests : WithPieces
{
    private static readonly MidiFileEvent[] Bass = [new(10, 0xC1, 32), .. Notes(1, 1500, 400, 36)];

    private static readonly Dictionary<string, (MidiFileEvent[] SetUp, double Cents)> Pitches = new()
    {
        ["bend range"] = ([.. Rpn(0, 12), Bend(0, 700 / 1200.0)], 700),
        ["coarse tuning"] = (Rpn(2, 62), -200),
        ["fine tuning"] = (Rpn(1, 44), -31.25),
        ["GS key shift"] = ([MidiFileEvent.SysEx(20, RandomSong.Gs(0x11, 0x16, 66))], 200),
        ["GS scale tuning"] = ([MidiFileEvent.SysEx(20, RandomSong.Gs(0x11, 0x49, 44))], -20),
        ["GS master tuning"] = ([MidiFileEvent.SysEx(20, RandomSong.Gs(0, 0, 0, 4, 12, 8))], 20),
        ["XG note shift"] = ([MidiFileEvent.SysEx(20, [0xF0, 0x43, 0x10, 0x4C, 8, 0, 8, 61, 0xF7])], -300),
        ["a note shift in two packets"] =
            ([MidiFileEvent.SysEx(20, [0xF0, 0x43, 0x10, 0x4C]), new(25, 0xF7, Payload: new byte[] { 8, 0, 8, 61, 0xF7 })], -300),
        ["a reset that undoes a tuning"] = ([.. Rpn(2, 62), MidiFileEvent.SysEx(30, [0xF0, 0x7E, 0x7F, 9, 1, 0xF7])], 0),
    };

    public static TheoryData<string> Settings => [.. Pitches.Keys];

    public static TheoryData<string> Outputs => ["mpe", "multichannel", "mts"];

    [Theory]
    [MemberData(nameof(Settings))]
    public void ARenderedPartHasThePitchThatItsFileSets(string setting)
    {
        Tracks("song.mid", [.. Pitches[setting].SetUp, .. Notes(0, 100, 900, 69)], Bass);
        foreach (string[] instrument in (string[][])[[], ["--soundfont", PlainSoundFont.Write(PathOf("plain.sf2"))]])
        {
            Rta(["render", "song.mid", "--out", "song.wav", "--depth", "0", .. instrument]).Succeeded();
            Assert.Equal(0, Signals.CentsNear(Left("song.wav", 0.3, 0.9), 48_000, 69 + (Pitches[setting].Cents / 100)), 0.3);
        }
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AShiftedPartIsTunedAsItSoundsAndKeepsItsNrpn(string output)
    {
        MidiFileEvent[] setUp = [MidiFileEvent.SysEx(5, RandomSong.Gs(0x11, 0x16, 66)), .. Controls(0, 99, 1, 98, 0x63, 6, 90)];
        PlayedNote[] notes = Retuned(output, [.. setUp, .. Notes(0, 100, 900, 60, 64, 67)], Bass)[0];
        Assert.Equal([62, 66, 69, 36], notes.Select(note => Math.Round(note.History[0].Pitch / 100)));
        Assert.Equal(Signals.Cents(5 / 4.0), notes[1].History[0].Pitch - notes[0].History[0].Pitch, 0.6);
        Assert.Equal([true, true, true, false], notes.Select(note => note.History[0].Values.Contains("[nrpn227, 90]")));
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void PortsKeepTheirInstrumentsAndAreTunedAsOneChord(string output)
    {
        var ports = Retuned(
            output,
            [Port(0), new(10, 0xC0, 73), .. Notes(0, 100, 900, 72)],
            [Port(0), new(10, 0xC1, 71), .. Notes(1, 100, 900, 67)],
            [Port(1), new(10, 0xC0, 42), .. Notes(0, 100, 900, 64)]);
        Assert.Equal(["0:0:73", "0:0:71"], ports[0].Select(note => note.Sound));
        Assert.Equal("0:0:42", Assert.Single(ports[1]).Sound);
        Assert.Equal(Signals.Cents(8 / 5.0), ports[0][0].History[^1].Pitch - ports[1][0].History[^1].Pitch, 0.6);

        Rta("render", "song.mid", "--out", "song.wav").Succeeded();
        float[] heard = Left("song.wav", 0.3, 0.9);
        Assert.Equal(Signals.Cents(6 / 5.0) - 300, Signals.CentsNear(heard, 48_000, 67) - Signals.CentsNear(heard, 48_000, 64), 0.3);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AKeyStruckTwiceEndsAtItsOneRelease(string output)
    {
        // The later note on that key must not take the place of the missing release.
        MidiFileEvent[] track = [new(100, 0x90, 69, 90), .. Notes(0, 340, 240, 69), .. Notes(0, 2000, 400, 69)];
        Retuned(output, track);
        Assert.All(["song.mid", "just.mid"], name =>
            Assert.Equal([0.58, 0.58, 2.4], MidiFile.Read(PathOf(name)).Notes().Select(note => Math.Round(note.EndSeconds, 3))));
        Rta("render", "song.mid", "--out", "song.wav").Succeeded();
        Assert.InRange(Left("song.wav", 1.8, 1.9).Max(Math.Abs), 0, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AMonoPartKeepsOneChannelAndItsPortamento(string output)
    {
        PlayedNote[] notes = Retuned(output, [.. Controls(0, 126, 1, 65, 127), .. Notes(0, 100, 600, 60), .. Notes(0, 660, 500, 72)], Bass)[0];
        Assert.Equal((notes[0].Channel, 100, 12), (notes[1].Channel, notes[1].LegatoFrom, notes[1].GlideSemitones));
        Assert.Contains("2 of 3 notes are mono or have portamento", Rta("render", "song.mid", "--out", "song.wav").Errors);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void DrumsOnTheFirstTwoChannelsStayDrums(string output)
    {
        PlayedNote[] notes = Retuned(
            output,
            [.. Controls(0, 0, 120), new(30, 0xC0, 8), .. Notes(0, 100, 100, 36)],
            [.. Controls(1, 0, 120), new(30, 0xC1, 40), .. Notes(1, 100, 100, 38)],
            Notes(2, 100, 900, 60, 64, 67))[0];
        Assert.Equal(["120:0:8", "120:0:40"], notes.Where(note => note.IsDrum).Select(note => note.Sound));
        Assert.Equal(Signals.Cents(5 / 4.0), notes[3].History[0].Pitch - notes[2].History[0].Pitch, 0.6);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AFileThatIsTunedAlreadyGetsAWarningAndCanHaveItsTuningReplaced(string first)
    {
        Rta("retune", Midi("song.mid", [[60, 64, 67]]), "--out", "just.mid", "--output", first).Succeeded();
        string warning = Rta("retune", "just.mid", "--out", "twice.mid").Errors;
        Assert.Matches("[23] of 3 notes are bent or tuned already.*--replace-tuning", warning);
        foreach (string output in (string[])["mpe", "multichannel", "mts"])
        {
            ToolResult again = Rta("retune", "just.mid", "--out", "again.mid", "--output", output, "--replace-tuning");
            Assert.Equal((0, ""), (again.ExitCode, again.Errors));
            Play(PathOf("again.mid"), 0.25).AssertMajorTriad(60, 0.6);
        }
    }

    [Theory]
    [InlineData(20, -20, 0)]
    [InlineData(-124, -76, -100)]
    [InlineData(20, 220, 200)]
    public void ReplacingATuningDropsAYoungNotesJumpAndKeepsABend(double struck, double later, double kept)
    {
        MidiFileEvent[] note = Notes(0, 100, 900, 69);
        MidiFileEvent[] bends = [Bend(0, struck / 1200), Bend(0, later / 1200) with { Tick = 120 }];
        Tracks("song.mid", [.. Rpn(0, 12), bends[0], note[0], bends[1], note[1]]);
        Rta("retune", "song.mid", "--out", "just.mid", "--output", "multichannel", "--depth", "0", "--replace-tuning")
            .Succeeded();
        PlayedNote played = Assert.Single(SongPlayer.Play(SongPlayer.Read(PathOf("just.mid")))[0]);
        Assert.Equal(6900 + kept, played.History[^1].Pitch, 0.2);
    }

    [Fact]
    public void UnderMpeAnotherPartsSoftPedalIsCountedForNotesThatShareAChannelToo()
    {
        // Drums leave the zone eight channels, for twelve pitch classes.
        MidiFileEvent[] cluster = Notes(0, 100, 900, [.. Enumerable.Range(60, 12)]);
        Tracks("song.mid", cluster, [.. Controls(1, 67, 127), .. Bass], Notes(9, 0, 10, 36));
        string warnings = Rta("retune", "song.mid", "--out", "just.mid").Errors;
        Assert.Contains("12 of 13 notes get another part's controllers", warnings);
    }

    [Theory]
    [InlineData(40, 0, "^$")]
    [InlineData(1000, 1, "1 of 17 notes obey another part's pedal, since channels ran short")]
    public void ANoteWhoseKeyIsStruckAgainKeepsItsChannelOrIsCounted(int fluteTicks, int cut, string warning)
    {
        Tracks("song.mid", [RestruckPiano(), .. Flutes(fluteTicks)]);
        ToolResult result = Rta("retune", "song.mid", "--out", "just.mid", "--output", "multichannel", "--depth", "0");
        Assert.Matches(warning, result.Errors);
        PlayedNote[] notes = SongPlayer.Play(SongPlayer.Read(PathOf("just.mid")))[0];
        Assert.Equal(3 - cut, notes.Count(note => note is { Sound: "0:0:0", End: 3000 }));
    }

    [Fact]
    public void TheSustainTakesANoteOverFromTheSostenutoOnEveryChannel()
    {
        MidiFileEvent[] chord = Notes(0, 100, 200, 60, 62, 64, 65, 67, 69, 71);
        MidiFileEvent[] pedals = [new(500, 0xB0, 64, 127), new(500, 0xB0, 66), new(900, 0xB0, 64)];
        MidiFileEvent[] track = [.. chord[..7], new(200, 0xB0, 66, 127), .. chord[7..], .. pedals];
        PlayedNote[] notes = Retuned("multichannel", track)[0];
        Assert.Equal(Enumerable.Repeat<long?>(900, 7), notes.Select(note => note.End));
    }

    [Fact]
    public void UnderMpeANoteWhoseKeyIsStruckAgainIsCountedIfAnotherPartsPedalHoldsItLonger()
    {
        Tracks("song.mid", RestruckPiano(), [.. Controls(1, 64, 127), .. Bass, new(4000, 0xB1, 64)]);
        string warnings = Rta("retune", "song.mid", "--out", "just.mid").Errors;
        Assert.Contains("3 of 4 notes obey another part's pedal", warnings);
    }

    [Theory]
    [InlineData("F0411042125011164247F7")]
    [InlineData("F043104C08100842F7")]
    public void ASettingThatOnePortSendsAnothersPartIsWarnedOfWhereNotesMove(string keyShift)
    {
        MidiFileEvent setting = MidiFileEvent.SysEx(20, Convert.FromHexString(keyShift));
        Tracks("song.mid", [Port(0), setting, .. Notes(0, 100, 900, 48)], [Port(1), .. Notes(0, 100, 900, 60, 64)]);
        Assert.Contains("2 of 3 notes lose a setting", Rta("retune", "song.mid", "--out", "just.mid").Errors);
        Assert.Empty(Rta("retune", "song.mid", "--out", "just.mid", "--output", "mts").Errors);
    }

    [Fact]
    public void TheDefaultOutputSaysWhichPlayersItSuits()
    {
        Assert.Contains("FluidSynth, add --output multichannel", Rta("retune", Midi("song.mid", Cadence), "--out", "just.mid").Succeeded());
        Assert.DoesNotContain("FluidSynth", Rta("retune", "song.mid", "--out", "just.mid", "--output", "mpe").Succeeded());
    }

    private static MidiFileEvent[] Notes(int channel, int tick, int ticks, params int[] keys) =>
    [
        .. keys.Select(key => new MidiFileEvent(tick, (byte)(0x90 | channel), (byte)key, 90)),
        .. keys.Select(key => new MidiFileEvent(tick + ticks, (byte)(0x80 | channel), (byte)key)),
    ];

    /// <summary>Under one pedal, a key's second note joins another key's channel and leaves its first.</summary>
    private static MidiFileEvent[] RestruckPiano() =>
        [.. Controls(0, 64, 127), .. Notes(0, 100, 100, 48, 55), .. Notes(0, 300, 100, 55), new(3000, 0xB0, 64)];

    /// <summary>Thirteen parts that enter one by one, and want fourteen channels.</summary>
    private static IEnumerable<MidiFileEvent[]> Flutes(int ticks) =>
        Enumerable.Range(1, 14).Where(channel => channel != 9).Select(channel => (MidiFileEvent[])
        [
            new(10, (byte)(0xC0 | channel), 73),
            .. Notes(channel, 500 + (50 * channel), ticks, channel < 14 ? [60 + channel] : [74, 76]),
        ]);

    private static MidiFileEvent[] Controls(int channel, params int[] pairs) =>
        [.. pairs.Chunk(2).Select(pair => new MidiFileEvent(20, (byte)(0xB0 | channel), (byte)pair[0], (byte)pair[1]))];

    private static MidiFileEvent[] Rpn(int number, int value) => Controls(0, 101, 0, 100, number, 6, value, 38, 0, 101, 127, 100, 127);

    private static MidiFileEvent Port(byte number) => MidiFileEvent.Meta(0, 0x21, new[] { number });

    private static MidiFileEvent Bend(int channel, double share)
    {
        int value = (int)Math.Round(8192 * (1 + share));
        return new MidiFileEvent(50, (byte)(0xE0 | channel), (byte)(value & 127), (byte)(value >> 7));
    }

    private float[] Left(string name, double from, double to) =>
        [.. Samples(PathOf(name))[(int)(96_000 * from)..(int)(96_000 * to)].Where((_, at) => at % 2 == 0)];

    /// <summary>The notes of each port, of a file that must be retuned without a warning.</summary>
    private PlayedNote[][] Retuned(string output, params MidiFileEvent[][] tracks)
    {
        ToolResult result = Rta("retune", Tracks("song.mid", tracks), "--out", "just.mid", "--output", output);
        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
        return SongPlayer.Play(SongPlayer.Read(PathOf("just.mid")));
    }
}
