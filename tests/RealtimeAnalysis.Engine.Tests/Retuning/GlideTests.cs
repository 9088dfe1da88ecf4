namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class GlideTests
{
    private const double StepSeconds = 0.0025;

    private static readonly double MoveCents = Signals.Cents(446 / 440.0);

    public static TheoryData<TuningOutput, double> Outputs => new() { { TuningOutput.Mpe, 0.6 }, { TuningOutput.Multichannel, 0.05 }, { TuningOutput.Mts, 0.02 } };

    [Fact]
    public void AHeldNoteThatMustMoveGlides()
    {
        using Keyboard keys = WithNoCable();
        keys.Set(ParameterId.Glide, 100).Press(60).Wait().Press(67).Wait().Set(ParameterId.ConcertPitch, 446);
        double from = keys.Synth[60].Cents;
        double[] path = [.. Enumerable.Range(0, 50).Select(_ => keys.Wait(0.0025).Synth[60].Cents)];
        Assert.Equal(Signals.Cents(446 / 440.0), path[^1] - from, 0.05);
        Assert.All(path.Zip(path.Prepend(from)), step => Assert.InRange(step.First - step.Second, 0, 1));
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AGlideStartsAtOnceAndEndsInTimeWhereverItFalls(TuningOutput output, double tolerance)
    {
        for (double late = 0; late < StepSeconds; late += StepSeconds / 7)
        {
            using Keyboard keys = WithNoCable(output);
            double from = keys.Press(60).Wait(0.1 + late).Synth[60].Cents;
            Assert.Equal(MoveCents / 8, keys.Set(ParameterId.ConcertPitch, 446).Wait(0).Synth[60].Cents - from, tolerance);
            Assert.Equal(MoveCents, keys.Wait(0.02).Synth[60].Cents - from, tolerance);
        }
    }

    [Theory]
    [InlineData(441.5f, 11)]
    [InlineData(437, 23)]
    [InlineData(445.4f, 40)]
    public void AMoveSmallerThanACommaGoesAtACommasSpeed(float hertz, int steps)
    {
        using Keyboard keys = WithNoCable();
        double from = keys.Set(ParameterId.Glide, 100).Press(60).Wait().Synth[60].Cents, move = Signals.Cents(hertz / 440.0);
        keys.Set(ParameterId.ConcertPitch, hertz);
        for (int step = 1; step < steps; step++)
        {
            Assert.Equal(Math.Sign(move) * Signals.Cents(81 / 80.0) * step / 40, keys.Wait(StepSeconds).Synth[60].Cents - from, 0.02);
        }

        Assert.Equal(move, keys.Wait(StepSeconds).Synth[60].Cents - from, 0.02);
    }

    [Fact]
    public void AGlideAimedAnewTakesAWholeStepNext()
    {
        for (double late = StepSeconds / 7; late < StepSeconds - 1e-4; late += StepSeconds / 7)
        {
            using Keyboard keys = WithNoCable();
            double from = keys.Press(60).Wait().Synth[60].Cents;
            double reached = keys.Set(ParameterId.ConcertPitch, 446).Wait(late).Synth[60].Cents;
            keys.Set(ParameterId.ConcertPitch, 450).Wait(StepSeconds);
            Assert.Equal(double.Lerp(reached, from + Signals.Cents(450 / 440.0), 1 / 8.0), keys.Synth[60].Cents, 0.02);
        }
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    [InlineData(TuningOutput.Mts)]
    public void AGlideDoesNotGoAheadOfANewNoteOnTheCable(TuningOutput output)
    {
        using Keyboard keys = new(output);
        Receiver synth = new();
        double from = keys.Press(60).Wait().Synth[60].Cents;
        keys.Set(ParameterId.ConcertPitch, 446).Press(72).Wait(0);
        foreach (var (_, bytes) in keys.Sent.TakeWhile(_ => synth.Notes.Count < 2))
        {
            synth.Take(bytes);
        }

        Assert.Equal(from, synth[60].Cents);
        Assert.True(keys.Synth[60].Cents > from + 2);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AKeyLeftToThePedalDuringItsGlideArrives(TuningOutput output, double tolerance)
    {
        for (int steps = 1; steps < 8; steps++)
        {
            using Keyboard keys = WithNoCable(output);
            double from = keys.Pedal(true).Press(60).Wait().Synth[60].Cents;
            Assert.Equal(MoveCents * steps / 8, keys.Set(ParameterId.ConcertPitch, 446).Wait((steps - 0.5) * StepSeconds).Synth[60].Cents - from, tolerance);
            Assert.Equal(MoveCents, keys.Release(60).Wait(0).Synth[60].Cents - from, tolerance);
            Assert.Empty(keys.Synth.Down);
        }
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AReleaseSkipsOnlyTwentyMillisecondsOfASlowGlide(TuningOutput output, double tolerance)
    {
        using Keyboard keys = new(output);
        double from = keys.Set(ParameterId.Glide, 200).Pedal(true).Press(60).Wait().Synth[60].Cents;
        keys.Set(ParameterId.ConcertPitch, 446).Wait(0.05).Release(60).Wait(0.3);
        Assert.Equal(MoveCents * (StepSeconds + 0.05 + 0.02) / 0.2, keys.Synth[60].Cents - from, tolerance);
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    public void AReleaseDoesNotJerkAHeldNoteThatSharesItsChannel(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Pedal(true).Press(24, 36, 48, 60, 72, 84).Wait().Set(ParameterId.ConcertPitch, 446).Wait(0.004);
        Receiver.Heard[] sharers = [.. keys.Synth.Down.GroupBy(note => note.Channel).First(channel => channel.Count() > 1)];
        double reached = sharers[0].Cents;
        keys.Release(sharers[1].Key).Wait(0);
        Assert.Equal(reached, sharers[0].Cents);
    }

    [Fact]
    public void UnderMpeANoteLeftToThePedalDoesNotTakeTheMoveOfOneThatSharedItsChannel()
    {
        using Keyboard keys = new(TuningOutput.Mpe);
        keys.Set(ParameterId.Glide, 0).Pedal(true).Press(24, 36, 48, 60, 72, 84).Wait();
        var sharers = keys.Synth.Down.GroupBy(note => note.Channel).First(channel => channel.Count() > 1).ToArray();
        double from = sharers[0].Cents;
        keys.Set(ParameterId.ConcertPitch, 446).Release(sharers[0].Key).Wait(0);
        Assert.Equal(from, sharers[0].Cents);
        Assert.Equal(from + MoveCents, sharers[1].Cents, 0.6);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void ASecondNoteOnAGlidingKeyGlidesWithItAndArrivesAlone(TuningOutput output, double tolerance)
    {
        using Keyboard keys = new(output);
        double from = keys.Set(ParameterId.Glide, 100).Pedal(true).Press(60).Wait().Synth[60].Cents;
        double reached = keys.Set(ParameterId.ConcertPitch, 446).Wait(0.021).Synth[60].Cents;
        keys.Send(0x91, 60, 100).Wait(0);
        Assert.Equal(2, keys.Synth.Down.Length);
        Assert.All(keys.Synth.Down, note => Assert.Equal(reached, note.Cents, tolerance));
        reached = keys.Wait(0.02).Synth[60].Cents;
        Assert.Equal(reached, Assert.Single(keys.Release(60).Wait(0).Synth.Down).Cents);
        Assert.Equal(from + MoveCents, Assert.Single(keys.Wait().Synth.Down).Cents, tolerance);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void HastyPlayingLeavesNoPedalledNoteShortOfItsPitch(int seed)
    {
        Random random = new(seed);
        using Keyboard keys = new();
        Queue<int> down = [];
        int landings = 0;
        for (int turn = 0; turn < 400; turn++)
        {
            int key = Enumerable.Range(48, 24).Except(down).ElementAt(random.Next(20));
            down.Enqueue(key);
            keys.Pedal(turn % 12 != 0).Pedal(true).Press(key).Wait(0.02 * random.NextDouble());
            if (down.Count > 3)
            {
                key = down.Dequeue();
                double before = keys.Synth[key].Cents;
                keys.Release(key).Wait(0.03);
                Assert.Equal(keys.Engine.Retuner.Planner.Cents(key), keys.Synth[key].Cents, 0.02);
                landings += keys.Synth[key].Cents != before ? 1 : 0;
            }
        }

        Assert.InRange(landings, 5, 400);
    }

    /// <summary>Only there does a glide take every step: see <see cref="CableTests"/>.</summary>
    private static Keyboard WithNoCable(TuningOutput output = TuningOutput.Mts)
    {
        Keyboard keys = new(output);
        keys.Engine.Declare(new HostCapabilities { IsInProcess = true });
        return keys;
    }
}
