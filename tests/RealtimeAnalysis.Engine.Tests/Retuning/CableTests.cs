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
