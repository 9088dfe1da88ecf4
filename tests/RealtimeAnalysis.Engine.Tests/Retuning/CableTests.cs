namespace RealtimeAnalysis.Engine.Tests.Retuning;

/// <summary>What the retuner adds must not keep notes waiting on a MIDI cable.</summary>
public class CableTests
{
    public static TheoryData<TuningOutput> Outputs => [TuningOutput.Mpe, TuningOutput.Multichannel, TuningOutput.Mts];

    [Theory]
    [MemberData(nameof(Outputs))]
    public void APianistWithAHalfPedalAndAnExpressionPedalIsNotKeptWaiting(TuningOutput output)
    {
        Random random = new(1);
        List<(double Seconds, byte[] Message)> played = [];
        for (double seconds = 0; seconds < 30; seconds += 0.02)
        {
            played.Add((seconds, [0xB0, 11, (byte)(64 + (63 * Math.Sin(seconds * 3)))]));
            played.Add((seconds + 0.007, [0xB0, 64, (byte)Math.Clamp(100 + (200 * Math.Sin(seconds * 4)), 0, 127)]));
        }

        for (double seconds = 0.5; seconds < 30; seconds += 0.01 + (0.2 * random.NextDouble()))
        {
            byte key = (byte)random.Next(40, 88);
            played.AddRange((seconds, [0x90, key, 80]), (seconds + 0.3, [0x80, key, 0]));
        }

        double[] delays = MidiCable.Delays(played.OrderBy(each => each.Seconds), output);
        Assert.InRange(delays.Count(seconds => seconds > 0.01), 0, 0.02 * delays.Length);
        Assert.InRange(delays.Length, 200, 400);
    }

    [Fact]
    public void AControllerGoesOnlyWhereNotesSoundAndLaterNotesGetItToo()
    {
        using Keyboard keys = new(TuningOutput.Multichannel);
        keys.Press(60, 64).Wait().Sent.Clear();
        keys.Send(0xB0, 11, 50).Wait();
        Assert.Equal(keys.Synth.Down.Select(note => 0xB0 + note.Channel), keys.Sent.Select(sent => (int)sent.Bytes[0]).Order());
        Assert.True(keys.Press(67).Wait().HasSent(0xB0 + keys.Synth[67].Channel, 11, 50));
    }

    [Fact]
    public void AWheelReachesEveryHeldNoteInTwentyMillisecondsHoweverBusyTheCableIs()
    {
        using Keyboard keys = new(TuningOutput.Multichannel);
        double[] from = [.. keys.Press(60, 62, 64, 65, 67, 69).Wait().Synth.Down.Select(note => note.Cents)];
        keys.Send(0xE0, 0, 65).Wait(0.005).Send(0xE0, 0, 96);
        for (int step = 0; step < 8; step++)
        {
            keys.Send(0x99, 42, 100).Send(0x89, 42, 0).Send(0x99, 44, 100).Send(0x89, 44, 0).Wait(0.0025);
        }

        Assert.Equal(from.Length, keys.Synth.Down.Length);
        Assert.All(keys.Synth.Down.Zip(from), note => Assert.Equal(100, note.First.Cents - note.Second, 0.05));
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AYoungNotesJumpIsNotPutOffUntilItCanBeHeard(TuningOutput output)
    {
        int jumps = 0;
        foreach (int key in Enumerable.Range(61, 11))
        {
            using Keyboard keys = new(output);
            double from = keys.Press(60).Wait(0.02).Synth[60].Cents;
            for (int step = 0; step < 4; step++)
            {
                // Pressure keeps the cable crowded, and the chord comes while the first note is still young.
                keys.Send(0xD0, 1).Send(0xD0, 2).Send(0xD0, 3).Send(0xD0, 4).Send(0xD0, 5).Send(0xD0, 6);
                (step == 1 ? keys.Press(key, key + 4) : keys).Wait(0.0024);
            }

            double heard = keys.Synth[60].Cents;
            Assert.Equal(heard, keys.Wait().Synth[60].Cents);
            jumps += Math.Abs(heard - from) > 3 ? 1 : 0;
        }

        Assert.InRange(jumps, 3, 11);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AChordsGlideFitsTheCableAndStillEndsInTime(TuningOutput output)
    {
        using Keyboard keys = new(output);
        double[] from = [.. keys.Press(48, 55, 64, 72).Wait().Synth.Down.Select(note => note.Cents)];
        keys.Sent.Clear();
        keys.Set(ParameterId.ConcertPitch, 446).Wait(0.02);
        Assert.InRange(keys.Sent.Sum(sent => sent.Bytes.Length), 1, 62);
        Assert.All(keys.Synth.Down.Zip(from), note => Assert.Equal(Signals.Cents(446 / 440.0), note.First.Cents - note.Second, 0.6));
    }
}
