using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

/// <summary>What both formats must do, through the published library.</summary>
public abstract partial class FormatTests(string format)
{
    [Theory]
    [InlineData(8000)]
    [InlineData(12345.678)]
    [InlineData(22050)]
    [InlineData(44100)]
    [InlineData(45678.901)]
    [InlineData(96000)]
    [InlineData(192000)]
    [InlineData(768000)]
    public void AnyRateAndChangingBlocksGiveTheSameRoughnessAndCleanSound(double rate)
    {
        using HostedPlugin effect = Create(sampleRate: rate), keys = Create(EngineRole.Instrument, rate);
        float[] dyad = Signals.Sines(rate, 3, (440, 0.3), (500, 0.3));
        int[] sizes = [0, 1, 16384, 7, 64, 0, 1000, 4097];
        keys.Note(true, 0, 60);
        keys.Note(true, 0, 127);
        float peak = 0;
        for (int start = 0, block = 0, frames; start < dyad.Length; start += frames, block++)
        {
            frames = Math.Min(sizes[block % sizes.Length], dyad.Length - start);
            float[] input = dyad[start..(start + frames)], output = new float[2 * frames];
            effect.Process(frames, [.. input, .. input], output);
            Assert.True(output.AsSpan().SequenceEqual([.. input, .. input]));
            keys.Note(false, 0, block == 4 ? -1 : 1);
            keys.Process(frames, input, output);
            Assert.DoesNotContain(output, sample => sample != 0 && !float.IsNormal(sample));
            peak = output.Append(peak).Max();
        }

        Assert.InRange(peak, 0.02, 1);
        Assert.Equal(1, effect.Value(ParameterId.Roughness) / Models.Roughness.Vassilakis.Pair(440, 0.3, 500, 0.3), 0.05);
        Assert.Equal(effect.Value(ParameterId.Roughness),
            effect.Reported.Last(change => change.Id == ParameterId.Roughness).Value,
            0.02 * effect.Value(ParameterId.Roughness));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void InPlaceBuffersComeBackBitForBit(int channels)
    {
        using HostedPlugin plugin = Create();
        float[] original = [float.NaN, float.Epsilon, .. Signals.Noise((5000 * channels) - 2, 1)], buffer = [.. original];
        plugin.Process(5000, buffer, buffer);
        Assert.Equal(MemoryMarshal.Cast<float, int>(original), MemoryMarshal.Cast<float, int>(buffer));
    }

    [Fact]
    public void ARateThatCannotWorkIsRefused()
    {
        using HostedPlugin plugin = Create();
        Assert.Equal([false, false, true], new[] { 0, double.NaN, 44100 }.Select(plugin.Activate));
    }

    [Fact]
    public void TheDefaultsRetuneToMpeOnTheNotesOwnSample()
    {
        using HostedPlugin plugin = Create();
        Play(plugin, true, sample: 17);
        Heard(plugin).AssertMajorTriad(60, 1);
        Assert.Equal([1, 2, 3], Heard(plugin).Down.Select(note => note.Channel));
        Assert.All(plugin.Sent, sent => Assert.Equal(17, sent.Sample));
    }

    [Fact]
    public void PedalWheelPressureProgramAndSysExComeInAndGoOut()
    {
        byte[][] messages = [[0xB0, 64, 127], [0xE0, 0, 96], [0xD0, 77], [0xC0, 9], [0xF0, 0x7D, 1, 0xF7]];
        using HostedPlugin plugin = Create();
        plugin.Automate(ParameterId.Output, (int)TuningOutput.NoteExpression);
        foreach (byte[] message in messages)
        {
            plugin.Midi(message, sample: 5);
            plugin.Process(64);
        }

        Assert.Equal(messages, plugin.Sent.Select(sent => sent.Bytes));
    }

    [Fact]
    public void ABendRangeThatComesWithItsClosingNullOnOneSampleCounts()
    {
        using HostedPlugin plugin = Create();
        Array.ForEach<byte[]>([[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12], [0xB0, 101, 127], [0xB0, 100, 127], [0xE0, 0, 96]], message => plugin.Midi(message));
        plugin.Note(true, 0, 60, sample: 1);
        plugin.Process(64);
        Assert.Equal(600, Heard(plugin)[60].Cents, 10.0);
    }

    [Fact]
    public void PanicThatIsSentWithEveryBlockIsOnePress()
    {
        using HostedPlugin plugin = Create();
        foreach (int value in (int[])[1, 1, 1, 0, 1, 1])
        {
            plugin.Automate(ParameterId.Panic, value);
            plugin.Process(64);
        }

        Assert.Equal(2, plugin.Sent.Count(sent => sent.Bytes is [0xB0, 120, 0]));
    }

    [Fact]
    public void AutomationActsOnItsSampleAndNoteExpressionCarriesTheTuning()
    {
        using HostedPlugin plugin = Create();
        plugin.Automate(ParameterId.Output, (int)TuningOutput.NoteExpression);
        plugin.Automate(ParameterId.Mode, (int)TuningMode.Scale);
        plugin.Automate(ParameterId.Tonic, 1);
        plugin.Note(true, 0, 64, noteId: 11, sample: 30);
        plugin.Note(false, 0, 64, noteId: 11, sample: 31);
        plugin.Automate(ParameterId.Depth, 50, sample: 31);
        plugin.Note(true, 0, 76, noteId: 12, sample: 31);
        plugin.Process(64);
        Assert.Equal([(11, -13.69), (12, -6.84)], plugin.Tunings.Select(tuning => (tuning.NoteId, Math.Round(tuning.Cents, 2))));
    }

    [Theory]
    [InlineData(-1, -1, -1, new int[0])]
    [InlineData(1, -1, -1, new[] { 60, 67 })]
    [InlineData(-1, 67, -1, new[] { 60, 64 })]
    [InlineData(-1, -1, 60, new[] { 64, 67 })]
    [InlineData(300, 60, -1, new[] { 60, 64, 67 })]
    public void AWildcardEndsJustTheNotesThatItNames(int channel, int key, int noteId, int[] left)
    {
        using HostedPlugin plugin = Create();
        Play(plugin, true);
        plugin.Note(true, -1, -1);
        plugin.Note(false, channel, key, noteId);
        plugin.Process(64);
        Assert.Equal(left, Heard(plugin).Down.Select(note => note.Key));
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Mts)]
    public void AFullOutputQueueDelaysEventsAndLosesNone(TuningOutput output)
    {
        using HostedPlugin free = Create(), full = Create();
        foreach (HostedPlugin plugin in (HostedPlugin[])[free, full])
        {
            plugin.Automate(ParameterId.Output, (int)output);
            for (int block = 0; block < 60; block++)
            {
                plugin.Room = plugin == free ? 1000 : block % 4 * 3;
                plugin.Note(block < 10, 0, 60 + (block % 10));
                plugin.Process(1);
            }
        }

        Assert.Equal(free.Sent.Select(sent => sent.Bytes), full.Sent.Select(sent => sent.Bytes));
        Assert.Equal(10, Heard(full).Notes.Count(note => !note.IsDown));
    }

    [Fact]
    public void AHostThatTakesOnlyNotesGetsThemOnTime()
    {
        using HostedPlugin plugin = Create();
        plugin.TakesOnlyNotes = true;
        plugin.Midi([0xB0, 64, 127]);
        plugin.Process(64);
        Play(plugin, true, sample: 9);
        Assert.Equal([9, 9, 9], plugin.Sent.Select(sent => sent.Sample));
        Play(plugin, false);
        Assert.Empty(Heard(plugin).Down);
    }

    [Fact]
    public void BypassAndReactivationStrandNoNote()
    {
        using HostedPlugin plugin = Create();
        Play(plugin, true);
        plugin.Automate(ParameterId.Bypass, 1);
        Play(plugin, false);
        Play(plugin, true);
        Assert.True(plugin.Activate(44100));
        plugin.Process(64);
        Assert.Equal(6, Heard(plugin).Notes.Count(note => !note.IsDown));
    }

    [Fact]
    public void BlocksMayMoveBetweenThreadsThatThenEnd()
    {
        using HostedPlugin plugin = Create();
        foreach (int key in (int[])[60, 64, 67])
        {
            plugin.Note(true, 0, key);
            Thread thread = new(() => plugin.Process(64));
            thread.Start();
            thread.Join();
        }

        Heard(plugin).AssertMajorTriad(60, 1);
    }

    [Theory]
    [InlineData(ParameterId.ConcertPitch, 432.5, "Concert pitch", "432.5 Hz")]
    [InlineData(ParameterId.Output, 2, "Output", "MTS SysEx")]
    [InlineData(ParameterId.VoiceLevel, -6, "Voice level", "-6.0 dB")]
    [InlineData(ParameterId.OscPort, 57121, "OSC port", "57121")]
    public void ParametersHaveNamesUnitsAndTextBothWays(ParameterId id, double value, string name, string text)
    {
        using HostedPlugin plugin = Create();
        Assert.Equal((name, text), plugin.Describe(id, value));
        Assert.Equal(value, plugin.Parse(id, text));
        Assert.Null(plugin.Parse(id, "nonsense"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(100_000)]
    public void TheVersion1StateSurvivesStreamsOfAnyChunkSize(int chunk)
    {
        byte[] state = File.ReadAllBytes(Repository.PathOf("tests/fixtures/state-1.bin"));
        using HostedPlugin plugin = Create();
        Assert.True(plugin.Load([.. state, .. "the host's own"u8], chunk));
        Assert.Equal(432.5, plugin.Value(ParameterId.ConcertPitch));

        // The engine's own tests hold its saved state to the fixture.
        using AudioEngine engine = new();
        engine.TryLoadState(state);
        Assert.Equal(engine.SaveState(), plugin.Save(chunk));
    }

    [Fact]
    public void EmptyCutNewerAndRandomStatesAreRefusedAndTheSettingsStay()
    {
        using HostedPlugin plugin = Create();
        byte[] other = plugin.Save(), random = new byte[100_000];
        new Random(1).NextBytes(random);
        plugin.Automate(ParameterId.Depth, 25);
        plugin.Process(0);
        Assert.DoesNotContain<byte[]>([[], other[..5], other[..^1], [.. other[..4], 2, .. other[5..]], random, [.. other[..12], .. random]], state => plugin.Load(state));
        Assert.Equal(25, plugin.Value(ParameterId.Depth));
        Assert.Empty(plugin.Save(chunk: 0));
    }

    [Fact]
    public void TheWindowSeesTheTracksNameAndItsEditsReachTheDawAndTheProject()
    {
        using HostedPlugin plugin = Create();
        plugin.NameTrack("Flügel 2");
        using var window = LinkClient.TryConnect(LinkFolder.List(Published.Links).Single());
        window.SetParameter(ParameterId.Glide, 125);
        Tool.WaitUntil(
            () =>
            {
                plugin.Process(64);
                window.TryReadFrame();
                return plugin.Reported.Contains((ParameterId.Glide, 125)) && window.Engine.Status.Label.ToString() == "Flügel 2";
            },
            "the edit and the name");
        using HostedPlugin reopened = Create();
        reopened.Load(plugin.Save());
        Assert.Equal(125, reopened.Value(ParameterId.Glide));
    }

    [Fact]
    public void KeysFollowsItsSideChainAndKeepsItOutOfTheSound()
    {
        using HostedPlugin plugin = Create(EngineRole.Instrument);
        float[] band = Signals.Tones(48000, 3, 108), sound = new float[band.Length];
        plugin.Automate(ParameterId.FollowAudio, 1);
        plugin.Process(band.Length, band, sound);
        Assert.Equal(0, sound.Max());
        plugin.Note(true, 0, 69);
        plugin.Process(band.Length, band, sound);
        Assert.Equal(Signals.Cents(432 / 440.0), Signals.CentsNear(sound[^24000..], 48000, 69), 2.0);
    }

    [Fact]
    public void ASoakAllocatesNothing()
    {
        Soak soak = Soak.Run(format, audioSeconds: 120);
        Assert.Equal((0, 0, 0), (soak.Collections, soak.AudioThreadBytes, soak.Bytes));
        Assert.True(soak is { Frames: > 100, OscPackets: > 100 });
    }

    [Fact]
    public void ALoadBesidePlayingInstancesLeavesLittleGarbage()
    {
        Crowd crowd = Crowd.Run(playing: 4, loads: 100);
        Assert.Equal(0, crowd.Collections);
        Assert.InRange(crowd.BytesPerLoad, 1, 60_000);
    }

    [Fact]
    public unsafe void ThirtyTwoInstancesSavedAHundredTimesCauseNoCollection()
    {
        long before = Published.Heap->Collections();
        List<HostedPlugin> plugins = [.. Enumerable.Range(0, 32).Select(index => Create((EngineRole)(index % 2)))];
        Assert.Equal(3200, plugins.Sum(plugin => Enumerable.Range(0, 100).Count(_ => plugin.Save().Length > 0)));
        plugins.ForEach(plugin => plugin.Dispose());
        Assert.Equal(before, Published.Heap->Collections());
    }

    /// <summary>C, E and G, with E on a channel of its own and each with its key as its id.</summary>
    private protected static void Play(HostedPlugin plugin, bool isOn, int sample = 0)
    {
        Array.ForEach([60, 64, 67], key => plugin.Note(isOn, key == 64 ? 1 : 0, key, key, sample));
        plugin.Process(64);
    }

    private protected static Receiver Heard(HostedPlugin plugin)
    {
        Receiver synth = new();
        plugin.Sent.ForEach(sent => synth.Take(sent.Bytes));
        return synth;
    }

    private HostedPlugin Create(EngineRole role = EngineRole.Effect, double sampleRate = 48000) => HostedPlugin.Create(format, role, sampleRate);
}
