namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class AdaptiveTests
{
    private static readonly int[][] CommaPump = [[60, 64, 67], [60, 64, 69], [62, 65, 69], [62, 67, 71]];

    [Theory]
    [InlineData(TuningOutput.Mpe, 1)]
    [InlineData(TuningOutput.Multichannel, 0.05)]
    [InlineData(TuningOutput.Mts, 0.02)]
    public void EveryMajorTriadIsFourFiveSix(TuningOutput output, double tolerance)
    {
        using Keyboard keys = new(output);
        for (int root = 48; root < 60; root++)
        {
            keys.Press(root, root + 4, root + 7).Wait().Synth.AssertMajorTriad(root, tolerance);
            keys.Release(root, root + 4, root + 7).Wait();
        }

        Assert.Empty(keys.Synth.Down);
    }

    [Theory]
    [InlineData(TuningMode.Adaptive)]
    [InlineData(TuningMode.Steady)]
    public void AHundredTurnsOfTheCommaPumpStayNearConcertPitch(TuningMode mode)
    {
        using Keyboard keys = new(mode: mode);
        int[] held = [];
        foreach (int[] chord in Enumerable.Repeat(CommaPump, 100).SelectMany(turn => turn))
        {
            keys.Release([.. held.Except(chord)]).Press([.. chord.Except(held)]).Wait(0.25);
            Assert.All(keys.Synth.Down, note => Assert.InRange(note.Cents, -25, 25));
            if (mode == TuningMode.Adaptive && chord == CommaPump[0])
            {
                keys.Synth.AssertMajorTriad(60, 0.02);
            }

            held = chord;
        }
    }

    [Fact]
    public void RolledChordsEndAsPureAsStruckOnes()
    {
        int[][] shapes = [[0, 4, 7, 12], [0, 3, 7, 15], [0, 7, 16, 23], [0, 3, 7, 10], [0, 4, 7, 10], [0, 4, 9, 14], [0, 3, 6, 9]];
        Random random = new(1);
        using Keyboard struck = new(), rolled = new();
        for (int trial = 0; trial < 200; trial++)
        {
            int root = random.Next(40, 64);
            int[] chord = [.. shapes[trial % shapes.Length].Select(step => root + step)];
            random.Shuffle(chord);
            struck.Press(chord).Wait();
            Array.ForEach(chord, key => rolled.Press(key).Wait(0.025 / 3));
            Assert.InRange(Impurity(rolled.Wait(0.001).Synth), 0, Impurity(struck.Synth) + 0.1);
            struck.Release(chord).Wait();
            rolled.Release(chord).Wait();
        }
    }

    [Fact]
    public void ASteadyNoteNeverMoves()
    {
        Random random = new(2);
        using Keyboard keys = new(mode: TuningMode.Steady);
        Dictionary<int, double> struckAt = [];
        for (int step = 0; step < 1000; step++)
        {
            int key = random.Next(55, 70);
            _ = struckAt.Remove(key) ? keys.Release(key).Wait(0.01) : keys.Press(key).Wait(0.01);
            Assert.All(keys.Synth.Down, note => Assert.Equal(struckAt.TryAdd(note.Key, note.Cents) ? note.Cents : struckAt[note.Key], note.Cents));
        }
    }

    [Theory]
    [InlineData(0, 81 / 64.0, 16 / 9.0)]
    [InlineData(2, 5 / 4.0, 7 / 4.0)]
    [InlineData(3, 5 / 4.0, 7 / 4.0)]
    [InlineData(4, 5 / 4.0, 7 / 4.0)]
    public void ThePrimeLimitShapesADominantSeventh(int limit, double third, double seventh)
    {
        using Keyboard keys = new();
        keys.Set(ParameterId.PrimeLimit, limit).Press(55, 59, 62, 65).Wait();
        Assert.InRange(keys.Synth.ErrorCents(55, 59, third) + keys.Synth.ErrorCents(55, 62, 1.5) + keys.Synth.ErrorCents(55, 65, seventh), 0, 0.05);
    }

    [Theory]
    [InlineData(0, 400)]
    [InlineData(50, 393.157)]
    [InlineData(100, 386.314)]
    public void DepthGoesFromTemperedToJust(float depth, double third)
    {
        using Keyboard keys = new();
        keys.Set(ParameterId.Depth, depth).Press(60, 64).Wait();
        Assert.Equal(third, keys.Synth[64].Pitch - keys.Synth[60].Pitch, 0.02);
    }

    [Fact]
    public void ANoteLeavesOnTheSampleOnWhichItCame()
    {
        using Keyboard keys = new(TuningOutput.Mpe);
        keys.Input.AddMidi(17, [0x90, 60, 99]);
        keys.Input.AddMidi(2049, [0x80, 60, 33]);
        Assert.Equal([(17, 0x91, 99), (2049, 0x81, 33)], keys.Wait().Sent.Where(sent => sent.Bytes[0] < 0xA0).Select(sent => (sent.Sample, (int)sent.Bytes[0], (int)sent.Bytes[2])));
    }

    private static double Impurity(Receiver synth)
    {
        Dictionary<int, double> ratios = new() { [0] = 1, [3] = 1.2, [4] = 1.25, [5] = 4 / 3.0, [7] = 1.5, [8] = 1.6, [9] = 5 / 3.0 };
        return synth.Down.SelectMany(_ => synth.Down, (lower, upper) => (Steps: upper.Key - lower.Key, Cents: upper.Cents - lower.Cents))
            .Where(pair => pair.Steps > 0 && ratios.ContainsKey(pair.Steps % 12))
            .Sum(pair => Math.Abs((100 * (pair.Steps % 12)) + pair.Cents - Signals.Cents(ratios[pair.Steps % 12])));
    }
}
