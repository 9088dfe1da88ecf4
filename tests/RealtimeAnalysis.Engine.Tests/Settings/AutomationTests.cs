using CsCheck;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Tests.Settings;

public class AutomationTests
{
    private const int GlideStepSamples = 120;

    /// <summary>
    /// The neighbourhood moves with each note, so solving a held chord again would show in the output.
    /// </summary>
    [Theory]
    [InlineData(ParameterId.VoiceLevel)]
    [InlineData(ParameterId.StripDelay)]
    [InlineData(ParameterId.Memory)]
    [InlineData(ParameterId.HeightSource)]
    [InlineData(ParameterId.OscRate)]
    public void AParameterThatNoNoteDependsOnChangesNoByte(ParameterId id) => Assert.Equal(Play(null), Play(id));

    [Theory]
    [InlineData(ParameterId.VoiceLevel, false)]
    [InlineData(ParameterId.Depth, false)]
    [InlineData(ParameterId.ConcertPitch, false)]
    [InlineData(ParameterId.Glide, false)]
    [InlineData(ParameterId.Scale, false)]
    [InlineData(ParameterId.MpeBendRange, false)]
    [InlineData(ParameterId.PrimeLimit, true)]
    [InlineData(ParameterId.Mode, true)]
    public void OnlyWhatTheSolverReadsHasTheChordSolvedAgain(ParameterId id, bool solves)
    {
        EngineSettings shared = new(EngineRole.Effect);
        AppliedSettings applied = new(shared);
        using Engine.Retuning.PitchPlanner planner = new(table: null);
        applied.Take(0, GlideStepSamples, mayWait: true);
        planner.Configure(applied.Values, applied.Tables, null);
        shared.Set(id, Parameters.Of(id).Minimum + (shared[id] == Parameters.Of(id).Minimum ? 1 : 0));
        Affected affected = applied.Take(1, GlideStepSamples, mayWait: true);
        Assert.NotEqual(Affected.Nothing, affected);
        Assert.Equal(
            solves, affected.HasFlag(Affected.Chord) || planner.Configure(applied.Values, applied.Tables, null));
    }

    [Fact]
    public void ARampOnEverySampleIsSentOnceAGlideStepAndLandsOnItsLastValue()
    {
        using Keyboard keys = new();
        keys.Engine.Declare(new HostCapabilities { IsInProcess = true });
        keys.Set(ParameterId.Glide, 0).Press(60, 64, 67).Wait().Sent.Clear();
        double before = keys.Synth[60].Cents;
        for (int sample = 0; sample < 1000; sample++)
        {
            keys.Input.AddParameter(sample, ParameterId.ConcertPitch, 440 + ((sample + 1) / 100f));
        }

        keys.Wait();
        Assert.Equal(Enumerable.Range(0, 10).Select(step => step * GlideStepSamples),
            keys.Sent.Select(sent => sent.Sample).Distinct());
        Assert.Equal(Signals.Cents(450 / 440.0), keys.Synth[60].Cents - before, 0.02);
    }

    [Theory]
    [InlineData(0, ParameterId.Panic)]
    [InlineData(0, ParameterId.Bypass)]
    [InlineData(64, ParameterId.Panic)]
    public void NotesEndAtOnceJustAfterOtherAutomation(int frames, ParameterId id)
    {
        using Keyboard keys = new();
        keys.Press(60, 64).Wait().Input.AddParameter(0, ParameterId.Depth, 50);
        keys.Hear(new float[frames]);
        keys.Input.AddParameter(0, id, 1);
        keys.Hear(new float[Math.Min(frames, 1)]);
        Assert.Empty(keys.Synth.Down);
    }

    [Fact]
    public void AValueThatTheHostOnlyRepeatsHoldsUpNoChange()
    {
        using Keyboard keys = new();
        keys.Set(ParameterId.Glide, 0).Press(60, 64).Wait().Sent.Clear();
        keys.Input.AddParameter(0, ParameterId.Depth, 100);
        keys.Input.AddParameter(8, ParameterId.Depth, 0);
        Assert.Equal([8], keys.Wait().Sent.Select(sent => sent.Sample).Distinct());
    }

    [Fact]
    public void APedalIsLiftedOnEveryChannelAfterTheSynthesizerWasIntroducedAnew()
    {
        using Keyboard keys = new(TuningOutput.Multichannel);
        keys.Pedal(true).Press(60).Wait().Engine.IntroduceOutput();
        keys.Wait().Set(ParameterId.Bypass, 1).Wait().Pedal(false).Wait();
        Assert.False(keys.Synth.HasPedalDown);
    }

    [Fact]
    public void ANoteMeetsTheValueOfItsOwnSampleHoweverDenseTheAutomation()
    {
        using Keyboard keys = new();
        keys.Wait().Input.AddParameter(0, ParameterId.Bypass, 1);
        keys.Input.AddParameter(1, ParameterId.Bypass, 0);
        keys.Input.AddParameter(2, ParameterId.Depth, 0);
        keys.Input.AddParameter(3, ParameterId.ConcertPitch, 415.3f);
        keys.Input.AddMidi(3, [0x90, 69, 100]);
        Assert.Equal(-100, keys.Wait(5.0 / Keyboard.Rate).Synth[69].Cents, 0.1);
    }

    [Fact]
    public void EventsOfManyListsComeOutByTimeAndThenAsTheyWereAdded() => Gen.Int[-1, 20].Array[0, 300].Sample(
        samples =>
        {
            using EventBuffer buffer = new();
            EngineEvent[] added = [.. samples.Select((sample, index) => EngineEvent.Parameter(0, index, sample))];
            Assert.All(added, each => Assert.True(buffer.Add(each)));
            var expected =
                added.Select(each => each with { Sample = Math.Max(each.Sample, 0) }).OrderBy(each => each.Sample);
            Assert.Equal(expected, buffer.Events.ToArray());
        },
        seed: "0000000000b2");

    [Fact]
    public void AStateReachesTheAudioThreadWhole()
    {
        using AudioEngine engine = new(), other = new();
        other.TryLoadState(File.ReadAllBytes(Repository.PathOf("tests/fixtures/state-1.bin")));
        (byte[][] states, string[] wholes) =
            ([engine.SaveState(), other.SaveState()], [Describe(engine), Describe(other)]);
        AppliedSettings applied = new(engine.Settings);
        applied.Synchronise();
        Thread loader = new(
            () => Enumerable.Range(0, 20_001).ToList().ForEach(turn => engine.TryLoadState(states[1 - (turn % 2)])));
        loader.Start();
        for (bool isLastRound = false; !isLastRound;)
        {
            isLastRound = !loader.IsAlive;
            applied.Take(0, GlideStepSamples, mayWait: false);
            Assert.Contains(Describe(applied.Values, applied.Tables), wholes);
        }

        Assert.Equal(wholes[1], Describe(applied.Values, applied.Tables));
    }

    [Fact]
    public void AWriteUnderWayIsLeftForALaterBlock()
    {
        using Keyboard keys = new();
        keys.Press(69).Wait();
        using (keys.Engine.Settings.BeginWrite())
        {
            Assert.Equal(440, keys.Set(ParameterId.ConcertPitch, 415).Wait().Engine.ReferenceHertz);
        }

        Assert.Equal(415, keys.Wait().Engine.ReferenceHertz, 0.01);
    }

    private static string Describe(AudioEngine engine)
    {
        engine.Settings.Read(out ParameterValues values, out UserTables tables);
        return Describe(values, tables);
    }

    private static string Describe(ParameterValues values, in UserTables tables) =>
        $"{string.Join(' ', Enumerable.Range(0, Parameters.Count).Select(id => values[(ParameterId)id]))} {tables.OscHost}";

    private static List<string> Play(ParameterId? automated)
    {
        Random music = new(1), automation = new(2);
        using Keyboard keys = new(TuningOutput.Mpe);
        for (int step = 0; step < 200; step++)
        {
            keys.Release(music.Next(55, 70), music.Next(55, 70), music.Next(55, 70)).Press(music.Next(55, 70));
            for (int sample = 0; sample < 4800 && automated is { } id; sample += 7)
            {
                keys.Input.AddParameter(sample, id, Parameters.Of(id).FromNormalized(automation.NextDouble()));
            }

            keys.Wait();
        }

        return keys.Sent.ConvertAll(sent => $"{sent.Sample} {Convert.ToHexString(sent.Bytes)}");
    }
}
