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

    [Theory]
    [InlineData(446, 432)]
    [InlineData(432, 440)]
    [InlineData(440, 442)]
    public void ARetunedDroneIsFoundWithinThreeSeconds(double before, double after)
    {
        using Keyboard keys = Following();
        keys.Hear(Band(before, 12, 45));
        keys.Hear(Band(after, 3, 45));
        Assert.InRange(Signals.Cents(keys.Engine.ReferenceHertz / after), -2, 2);
    }

    [Theory]
    [InlineData(1, PartialMethod.Resolved)]
    [InlineData(2, PartialMethod.Resolved)]
    [InlineData(3, PartialMethod.Plain)]
    public void AChoirThatSinksThirtyCentsInAMinuteIsFollowedWithinEight(int seed, PartialMethod method)
    {
        using Keyboard keys = Following().Set(ParameterId.Partials, (int)method);
        double[] followed = Follow(keys, Choir(seed, 60, second => -second / 2.0));
        Assert.All(followed.Index().Skip(50), tenth => Assert.InRange(tenth.Item + (tenth.Index / 20.0), -8, 8));
    }

    [Theory]
    [InlineData(4, 49)]
    [InlineData(5, -50)]
    [InlineData(6, 52)]
    public void ABandOnTheEdgeOfTheSemitoneNeverFlipsTheReference(int seed, double cents)
    {
        using Keyboard keys = Following();
        double[] followed = Follow(keys, Choir(seed, 25, _ => cents))[50..];
        Assert.InRange(followed.Max() - followed.Min(), 0, 6);
        Assert.InRange(Math.Abs(Math.IEEERemainder(followed[^1] - cents, 100)), 0, 4);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    public void TheHumBetweenSongsIsNoBand(double mains)
    {
        using Keyboard keys = Following();
        keys.Hear(Band(442, 4, 48, 64, 67));
        keys.Hear(Analysis.Hearing.Steady(Keyboard.Rate, 20, Enumerable.Range(1, 6).Select(n => (n * mains, 0.0005 / n))));
        Assert.Equal(442, keys.Engine.ReferenceHertz, 0.4);
    }

    [Theory]
    [InlineData(23, -32)]
    [InlineData(-45, 0)]
    public void ABandThatRetunesIsNotFollowedToTheWrongSemitone(double before, double after)
    {
        using Keyboard keys = Following();
        double[] followed = Follow(keys, Choir(8, 45, second => second < 30 ? before - (before < 0 ? second * 0.7 : 0) : after));
        Assert.Equal(after, followed[^1], 5.0);
    }

    [Fact]
    public void OneSourChordDoesNotMoveTheStandard()
    {
        using Keyboard keys = Following();
        double[] followed = Follow(keys, Choir(7, 20, second => second == 14 ? 40 : 0))[50..];
        Assert.InRange(followed.Max() - followed.Min(), 0, 6);
    }

    [Fact]
    public void UnderAHeldNoteTheReferenceGlidesAndNeverJumps()
    {
        using Keyboard keys = Following();
        double[] followed = Follow(keys.Press(70), [.. Band(446, 6, 45), .. Band(432, 5, 45)]);
        Assert.All(followed.Zip(followed[1..]), pair => Assert.InRange(pair.Second - pair.First, -2.7, 2.7));
        Assert.Equal(Signals.Cents(432 / 440.0), followed[^1], 2.0);
    }

    [Fact]
    public void FramesSayWhatStandardIsHeardAndHowSurely()
    {
        using Keyboard keys = Following();
        using var frames = new Frames.FrameReader(keys.Engine);
        Frames.Frame frame = default;
        foreach (var (sound, least, most) in new[] { (Signals.Noise(Keyboard.Rate, 1), 0, 0), (Band(443, 2.2, 48, 64), 0.9, 1) })
        {
            keys.Hear(sound);
            while (frames.TryRead(out var next))
            {
                frame = next;
            }

            Assert.InRange(frame.Standard.Confidence, least, most);
        }

        Assert.Equal(443, frame.Standard.Hertz, 0.4);
    }

    /// <summary>The reference in cents, ten times a second.</summary>
    private static double[] Follow(Keyboard keys, float[] sound) => [.. sound.Chunk(Keyboard.Rate / 10).Select(tenth =>
    {
        keys.Hear(tenth);
        return Signals.Cents(keys.Engine.ReferenceHertz / 440.0);
    })];

    /// <summary>A chord a second. Each voice has its own vibrato, and strays by up to 12 cents.</summary>
    private static float[] Choir(int seed, int seconds, Func<int, double> centsAt)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, seconds).SelectMany(second =>
        {
            int root = random.Next(48, 58);
            return Analysis.Hearing.Mix([.. new[] { 0, 7, 12, random.Next(15, 17) }.Select(step => Analysis.Hearing.Vibrato(
                Keyboard.Rate, 1, Signals.Hertz(root + step + ((centsAt(second) + (24 * (random.NextDouble() - 0.5))) / 100)), 20, 5 + random.NextDouble(), harmonics: 4))]);
        })];
    }

    private static Keyboard Following(TuningMode mode = TuningMode.Adaptive) => new Keyboard(mode: mode).Set(ParameterId.FollowAudio, 1);

    private static float[] Band(double standard, double seconds, params int[] chord) => Signals.Tones(Keyboard.Rate, seconds, [.. chord.Select(key => Signals.Hertz(key) * standard / 440)]);
}
