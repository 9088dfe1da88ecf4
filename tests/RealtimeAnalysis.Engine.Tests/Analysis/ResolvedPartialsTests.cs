using System.Numerics;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Spectrum;
using static RealtimeAnalysis.Engine.Tests.Analysis.Hearing;

namespace RealtimeAnalysis.Engine.Tests.Analysis;

public class ResolvedPartialsTests
{
    /// <summary>For a moment, three sines can swing as a vibrato's sidebands do, or all but cancel.</summary>
    [Theory]
    [InlineData(44100, 1, 60)]
    [InlineData(44100, 2, 60)]
    [InlineData(96000, 2, 60)]
    [InlineData(44100, 3, 54)]
    [InlineData(96000, 3, 54)]
    public void UpToThreeSinesInOnePeakAreEachFound(int rate, int count, int leastOfSixty)
    {
        var random = new Random(rate);
        int right = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            double hertz = 150 * Math.Pow(60, random.NextDouble());
            (double Hertz, double Amplitude)[] sines =
                [.. Enumerable.Range(0, count).Select(_ => (hertz += 3 + (9 * random.NextDouble()), 0.03 + (0.1 * random.NextDouble())))];
            var found = Analyse(Steady(rate, 0.5, sines), [], rate)[^1].Partials;
            right += found.Length == count && sines.Zip(found).All(pair =>
                Math.Abs(pair.Second.Hertz - pair.First.Hertz) < 0.1 && Math.Abs((pair.Second.Amplitude / pair.First.Amplitude) - 1) < 0.03) ? 1 : 0;
        }

        Assert.InRange(right, leastOfSixty, 60);
    }

    [Fact]
    public void SinesThatBeatAcrossTheChannelsAreFoundTogether()
    {
        var found = Analyse(Steady(48000, 0.5, [(440, 0.2)]), Steady(48000, 0.5, [(446, 0.1)]), 48000)[^1].Partials;
        (double Hertz, double Amplitude)[] expected = [(440, 0.2 / Math.Sqrt(2)), (446, 0.1 / Math.Sqrt(2))];
        Assert.Equal(expected, found, (sine, partial) => Math.Abs(partial.Hertz - sine.Hertz) + Math.Abs((partial.Amplitude / sine.Amplitude) - 1) < 0.02);
    }

    [Theory]
    [InlineData(48000, "clean", false, 0.05, 0.2)]
    [InlineData(44100, "clean", true, 0.05, 0.2)]
    [InlineData(44100, "noise", false, 0.08, 0.25)]
    [InlineData(96000, "noise", true, 0.08, 0.25)]
    [InlineData(48000, "drums", true, 0.1, 0.4)]
    public void TemperedChordsReadAsTheFormulaSays(int rate, string added, bool isStereo, double median, double ninetieth)
    {
        var random = new Random(rate);
        double[] errors = [.. Enumerable.Range(0, 30).Select(trial =>
        {
            var partials = Chord(random);
            float[] chord = Steady(rate, added == "drums" ? 1.5 : 1, partials);
            float[] Heard(int seed) => added switch
            {
                "noise" => Mix(chord, PinkNoise(chord.Length, seed, Rms(chord) / 31.6)),
                "drums" => Mix(chord, Drums(rate, chord.Length, Rms(chord) / 2)),
                _ => chord,
            };
            double truth = VassilakisTests.Formula(partials);
            return Math.Abs(Analyse(Heard(trial), isStereo ? Heard(100 + trial) : [], rate).Median(hop => hop.Roughness) - truth) / Math.Max(truth, 0.05);
        })];
        Assert.InRange(Quantile(errors, 0.5), 0, median);
        Assert.InRange(Quantile(errors, 0.9), 0, ninetieth);
    }

    [Fact]
    public void NotesThatArePannedAndDelayedReadAsTheFormulaSays()
    {
        var random = new Random(8);
        double[] errors = [.. Enumerable.Range(0, 30).Select(_ =>
        {
            var partials = Chord(random);
            double[] pans = [.. partials.Select(_ => random.NextDouble() * Math.PI / 2)];
            float[] Channel(Func<double, double> gain) => Steady(48000, 1, partials.Zip(pans, (each, pan) => (each.Hertz, each.Amplitude * Math.Sqrt(2) * gain(pan))));
            double truth = VassilakisTests.Formula(partials);
            return Math.Abs(Analyse(Channel(Math.Cos)[..^99], Channel(Math.Sin)[99..], 48000).Median(hop => hop.Roughness) - truth) / Math.Max(truth, 0.05);
        })];
        Assert.InRange(Quantile(errors, 0.9), 0, 0.05);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.1)]
    public void NoiseIsNoisyAndNeitherRoughNorANote(double rms)
    {
        foreach (float[] noise in new[] { PinkNoise(88200, 1, rms), Signals.Noise(88200, 2, (float)rms) })
        {
            var hops = Analyse([.. new float[20000], .. noise, .. new float[20000]], []);
            Assert.InRange(hops.Max(hop => hop.Roughness), 0, 0.1);
            Assert.InRange(hops.Median(hop => hop.Roughness), 0, 0.03);
            Assert.InRange(hops.Median(hop => hop.Noisiness), 0.9, 1);
            Assert.Equal(0, hops.Sum(hop => hop.Notes.Sum() + hop.Beats.Length));
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 0.2)]
    [InlineData(1, 0.5)]
    public void NoisinessIsTheShareOfThePowerThatIsNoise(double noiseOverChord, double share)
    {
        float[] chord = Signals.Tones(44100, 1.5, 262, 330, 392);
        float[] noise = Signals.Noise(chord.Length, 5, (float)(noiseOverChord * Rms(chord) * Math.Sqrt(3)));
        Assert.Equal(share, Analyse(Mix(chord, noise), []).Median(hop => hop.Noisiness), 0.04);
    }

    [Theory]
    [InlineData(10, 330, 5)]
    [InlineData(30, 415, 6.5)]
    [InlineData(70, 490, 4.5)]
    public void VibratoIsNotTakenForBeating(double cents, double hertz, double perSecond)
    {
        var hops = Analyse(Vibrato(44100, 2, hertz, cents, perSecond), []);
        Assert.InRange(hops.Median(hop => hop.Roughness), 0, 0.06);
        Assert.Equal(0, hops.Median(hop => hop.Beats.Length));
    }

    /// <summary>Live, by the clock on the wall: the time that the work is spread over counts too.</summary>
    [Theory]
    [InlineData(44100)]
    [InlineData(48000)]
    public void ANewChordReadsRightAfter350MillisecondsWithNoSpike(int rate)
    {
        var random = new Random(rate);
        var (before, levelBefore) = (new float[rate / 2], 0.0);
        for (int change = 0; change < 40; change++)
        {
            float[] chord = Steady(rate, 0.7 + (0.03 * random.NextDouble()), Chord(random));
            double start = (double)before.Length / rate;
            var hops = Analyse([.. before, .. chord], [], rate, spreadsWork: true).FindAll(hop => hop.Seconds > start);
            double level = Quantile(hops.Where(hop => hop.Seconds > start + 0.4).Select(hop => (double)hop.Roughness), 0.5);
            Assert.Equal(level, hops.Last(hop => hop.Seconds <= start + 0.35).Roughness, 0.2 * Math.Max(level, 0.05));
            Assert.InRange(hops.Max(hop => hop.Roughness), 0, 2 * Math.Max(0.05, Math.Max(level, levelBefore)));
            (before, levelBefore) = (chord, level);
        }
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.08)]
    [InlineData(0.3)]
    public void AChordThatSwellsAndDiesDrawsNoSpike(double seconds)
    {
        float[] chord = Steady(48000, 3, new[] { 130.8, 327, 392.4, 523.2 }.SelectMany(hertz => Enumerable.Range(1, 8).Select(n => (n * hertz, 0.05 / n))));
        double Gain(double time) => time < 0.5 ? 0 : (1 - Math.Exp((0.5 - time) / seconds)) * Math.Min(1, Math.Exp((2 - time) / seconds));
        var hops = Analyse([.. chord.Select((sample, at) => (float)(sample * Gain(at / 48000.0)))], [], 48000);
        Assert.InRange(hops.Max(hop => hop.Roughness) / hops.Last(hop => hop.Seconds < 1.95).Roughness, 1, 2);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.05)]
    public void AReleaseDrawsNoSpikeWhereverItFallsInAHop(double seconds)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 12; trial++)
        {
            double end = 0.7 + (0.03 * random.NextDouble());
            float[] sound = [.. Steady(48000, 1.2, Chord(random)).Select(
                (sample, at) => (float)(sample * Math.Min(1, Math.Exp((end - (at / 48000.0)) / seconds))))];
            var hops = Analyse(sound, [], 48000).FindAll(hop => hop.Seconds > 0.5);
            Assert.InRange(hops.Max(hop => hop.Roughness), 0, 2 * Math.Max(0.05, hops[0].Roughness));
        }
    }

    [Fact]
    public void ATemperedThirdBeatsAndAJustOneStandsStill()
    {
        double c = Signals.Hertz(60), e = Signals.Hertz(64);
        var beat = Assert.Single(Analyse(Signals.Tones(44100, 1, c, e), [])[^1].Beats);
        Assert.Equal(((5 * c) + (4 * e)) / 2, beat.Hertz, 0.1);
        Assert.Equal((4 * e) - (5 * c), beat.PerSecond, 0.05);
        Assert.Equal(2 * 0.2 / (0.2 + 0.25), beat.Depth, 0.01);
        Assert.All(Analyse(Signals.Tones(44100, 1, c, c * 5 / 4), []), hop => Assert.Empty(hop.Beats));
    }

    [Fact]
    public void TheSixStrongestBeatsComeStrongestFirst()
    {
        var pairs = Enumerable.Range(1, 9).SelectMany(n => new[] { (500.0 * n, 0.01 * n), ((500.0 * n) + 3 + n, 0.01 * n) });
        Assert.Equal([12, 11, 10, 9, 8, 7], Analyse(Steady(44100, 1, pairs), [])[^1].Beats.Select(beat => Math.Round(beat.PerSecond, 1)));
    }

    [Fact]
    public void OvertonesAreNoNotes()
    {
        for (int key = 36; key < 90; key++)
        {
            float[] notes = Analyse(Steady(44100, 0.4, Enumerable.Range(1, 8).Select(n => (n * Signals.Hertz(key), 0.1 / n))), [])[^1].Notes;
            Assert.Equal(Enumerable.Range(0, 12).Select(pitchClass => pitchClass == key % 12 ? 1f : 0), notes, (a, b) => Math.Abs(a - b) < 0.15);
        }
    }

    [Theory]
    [InlineData(60, 64, 67)]
    [InlineData(45, 60, 64)]
    [InlineData(55, 59, 62, 65)]
    public void AChordsNotesRaiseTheirHeightsAndNoOthers(params int[] keys)
    {
        using Keyboard keyboard = new();
        keyboard.Hear(Signals.Tones(Keyboard.Rate, 2, [.. keys.Select(key => Signals.Hertz(key))]));
        Assert.All(keyboard.Engine.Heights.ToArray().Index(), height =>
            Assert.True(keys.Any(key => key % 12 == height.Index) ? height.Item > 0.6 : height.Item < 0.1, $"{height}"));
    }

    [Fact]
    public void AnyWindowAndMethodCanBeChosenWhileSoundRuns()
    {
        var random = new Random(1);
        using Keyboard keys = new();
        float[] sound = Signals.Sines(Keyboard.Rate, 1, (440, 0.3), (500, 0.3));
        for (int turn = 0; turn < 200; turn++)
        {
            keys.Set(ParameterId.Window, random.Next(6)).Set(ParameterId.Partials, random.Next(2)).Set(ParameterId.FollowAudio, random.Next(2));
            keys.Hear(sound[..random.Next(12000)]);
            Assert.True(keys.Engine.Fault is null && float.IsFinite(keys.Engine.Roughness));
        }

        keys.Set(ParameterId.Window, 2).Set(ParameterId.Partials, 0).Hear(sound);
        Assert.Equal(Models.Roughness.Vassilakis.Pair(440, 0.3, 500, 0.3), keys.Engine.Roughness, 1e-3);
    }

    [Fact]
    public void VectorAnglesAndRootsAreTheLibrarys()
    {
        for (double angle = -3.14; angle < 3.14; angle += 0.01)
        {
            Complex z = Complex.FromPolarCoordinates(1.5 + Math.Sin(7 * angle), angle);
            ComplexLanes lanes = new(Vector256.Create((float)z.Real), Vector256.Create((float)z.Imaginary));
            ComplexLanes root = lanes.RootTowards(new(Vector256<float>.One, Vector256<float>.Zero));
            Assert.Equal(angle * 2 / Math.PI, VectorMath.QuarterTurns(lanes)[3], 5e-5);
            Assert.InRange((new Complex(root.Re[5], root.Im[5]) - Complex.Sqrt(z)).Magnitude, 0, 1e-5);
        }
    }
}
