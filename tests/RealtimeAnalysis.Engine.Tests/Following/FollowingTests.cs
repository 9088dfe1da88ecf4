namespace RealtimeAnalysis.Engine.Tests.Following;

public class FollowingTests
{
    [Theory]
    [InlineData(432, new[] { 45 })]
    [InlineData(446, new[] { 57 })]
    [InlineData(432, new[] { 48, 60, 64, 67 })]
    [InlineData(446, new[] { 50, 57, 62, 65 })]
    public void TheReferenceFindsTheBandWithinThreeSeconds(double standard, int[] chord)
    {
        using Keyboard keys = Following();
        keys.Hear(Band(standard, 3, chord));
        Assert.InRange(Signals.Cents(keys.Engine.ReferenceHertz / standard), -2, 2);
    }

    [Theory]
    [InlineData(432)]
    [InlineData(446)]
    public void HeldNotesJoinADroneOnTheirOwnKey(double standard)
    {
        using Keyboard keys = Following();
        keys.Press(57, 64).Hear(Band(standard, 3, 45));
        Assert.InRange(Signals.Cents(keys.Engine.ReferenceHertz / standard), -2, 2);
        Assert.Equal(Signals.Cents(standard / 440), keys.Synth[57].Cents, 3.0);
    }

    [Fact]
    public void SilenceAndNoiseLeaveTheTuningWhereItIs()
    {
        using Keyboard keys = Following();
        keys.Hear(Band(432, 4, 45));
        keys.Wait(1);
        var before = (keys.Engine.ReferenceHertz, keys.Engine.Retuner.Planner.Tonic);
        float[] noise = Signals.Noise(20 * Keyboard.Rate, 1), rumble = [.. noise];
        for (int at = 1; at < rumble.Length; at++)
        {
            rumble[at] = (0.98f * rumble[at - 1]) + (0.1f * noise[at]);
        }

        keys.Wait(20).Hear(noise);
        keys.Hear(rumble);
        Assert.Equal(before, (keys.Engine.ReferenceHertz, keys.Engine.Retuner.Planner.Tonic));
    }

    [Fact]
    public void WithFollowingOffTheBandChangesNothing()
    {
        using Keyboard keys = new();
        keys.Hear(Band(432, 3, 45));
        Assert.Equal(440, keys.Engine.ReferenceHertz);
    }

    [Fact]
    public void TheBandsChromaSetsTheKey()
    {
        using Keyboard keys = Following(TuningMode.Scale);
        foreach (int[] chord in (int[][])[[51, 63, 67, 70], [56, 60, 63, 68], [58, 62, 65, 70], [51, 63, 67, 70]])
        {
            keys.Hear(Band(440, 1.5, chord));
        }

        keys.Press(63, 67, 70).Wait().Synth.AssertMajorTriad(63, 0.02);
        Assert.Equal(3, keys.Engine.Retuner.Planner.Tonic);
    }

    /// <summary>In C, the second degree is 9/8 or 10/9.</summary>
    [Theory]
    [InlineData(9 / 8.0)]
    [InlineData(10 / 9.0)]
    public void OfTwoLatticePointsTheSmootherAgainstTheBandWins(double ratio)
    {
        using Keyboard keys = Following();
        double c = Signals.Hertz(48);
        keys.Set(ParameterId.Tonic, 1).Hear(Signals.Sines(Keyboard.Rate, 3, (c, 0.3), (2 * c, 0.3), (4 * c * ratio, 0.1)));
        keys.Press(74).Wait(0.001);
        Assert.Equal(Signals.Cents(ratio) - 200, keys.Synth[74].Cents, 2.5);
    }

    /// <param name="detuningCents">Of the synthesizer, which would otherwise drag the reference after itself.</param>
    [Theory]
    [InlineData(0, 3)]
    [InlineData(8, 15)]
    public void HearingItselfForTenMinutesThePitchDoesNotRunAway(double detuningCents, double mostCents)
    {
        const int Block = 2400;
        int[][] chords = [[48, 64, 67], [45, 60, 64], [50, 65, 69], [43, 62, 71], [52, 68, 71], [53, 60, 69]];
        using Keyboard keys = Following();
        double[] phases = new double[3];
        float[] sound = new float[Block];
        for (int block = 0; block < 600 * Keyboard.Rate / Block; block++)
        {
            if (block % 30 == 0)
            {
                keys.Release([.. keys.Synth.Down.Select(note => note.Key)]).Press(chords[block / 30 % chords.Length]);
            }

            keys.Hear(sound);
            Assert.InRange(Signals.Cents(keys.Engine.ReferenceHertz / 440.0), -mostCents, mostCents);
            Array.Clear(sound);
            foreach (var (voice, note) in keys.Synth.Down.Index())
            {
                double step = Signals.Hertz((note.Pitch + detuningCents) / 100) / Keyboard.Rate;
                for (int at = 0; at < Block; at++)
                {
                    // A parabolic wave, whose partials fall fast enough not to alias.
                    double phase = phases[voice] = phases[voice] + step - Math.Floor(phases[voice] + step);
                    sound[at] += (float)((phase * (1 - phase)) - (1 / 6.0));
                }
            }
        }
    }

    private static Keyboard Following(TuningMode mode = TuningMode.Adaptive) => new Keyboard(mode: mode).Set(ParameterId.FollowAudio, 1);

    private static float[] Band(double standard, double seconds, params int[] chord) => Signals.Tones(Keyboard.Rate, seconds, [.. chord.Select(key => Signals.Hertz(key) * standard / 440)]);
}
