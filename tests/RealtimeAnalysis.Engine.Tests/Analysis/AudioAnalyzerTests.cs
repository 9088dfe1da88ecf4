using NWaves.FeatureExtractors;
using NWaves.FeatureExtractors.Options;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models.Spectrum;
using static RealtimeAnalysis.Engine.Tests.Analysis.Hearing;

namespace RealtimeAnalysis.Engine.Tests.Analysis;

public class AudioAnalyzerTests
{
    [Theory]
    [InlineData(44100, 4096, 40)]
    [InlineData(48000, 4096, 40)]
    [InlineData(96000, 4096, 40)]
    [InlineData(22050, 4096, 40)]
    [InlineData(44100, 16384, 10)]
    [InlineData(48000, 16384, 10)]
    public void PlainPeaksThatLieApartReadWithinFivePercentOfTheFormula(int rate, int window, double leastHertzApart)
    {
        var random = new Random(rate);
        for (int trial = 0; trial < 40; trial++)
        {
            double hertz = 100 * Math.Pow(40, random.NextDouble()), gain = Math.Pow(30, -random.NextDouble()) / 6;
            var partials = Enumerable.Range(0, 2 + (trial % 5))
                .Select(_ => (hertz += leastHertzApart * (trial % 2 == 0 ? 1 : 1 + (4 * random.NextDouble())), gain * (0.8 + (0.2 * random.NextDouble())))).ToArray();
            var readings = Analyse(Signals.Sines(rate, 1, partials), [], rate, window, method: PartialMethod.Plain).Select(hop => hop.Roughness).Order().ToArray();
            Assert.InRange(readings[readings.Length / 2] / VassilakisTests.Formula(partials), 0.95, 1.05);
        }
    }

    [Theory]
    [InlineData(440, 0.9)]
    [InlineData(997, 0.01)]
    [InlineData(61.7, 0.001)]
    public void ADitheredSixteenBitSineIsSmooth(double hertz, double amplitude)
    {
        var random = new Random(3);
        float[] samples = [.. Signals.Sines(44100, 2, (hertz, amplitude)).Select(x => MathF.Round((x * 32767) + random.NextSingle() - random.NextSingle()) / 32768)];
        Assert.InRange(Analyse(samples, []).Max(hop => hop.Roughness), 0, 0.001);
    }

    [Fact]
    public void SilenceReadsZero() => Assert.Equal(0, Analyse(new float[20000], []).Max(hop => hop.Roughness + hop.Chroma.Sum()));

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(5000)]
    public void BlockSizeChangesNothing(int block)
    {
        float[] left = Mix(Signals.Tones(44100, 0.7, 262, 330), Signals.Noise(30870, 1, 0.01f)), right = Signals.Tones(44100, 0.7, 392, 415);
        foreach (var (method, window) in Enum.GetValues<PartialMethod>().SelectMany(method => new[] { (method, 1024), (method, 4096), (method, 8192) }))
        {
            // Spread over later samples, the last hop is not complete.
            var whole = Analyse(left, right, window: window, method: method).Select(Numbers).ToArray();
            var spread = Analyse(left, right, window: window, method: method, block: block, spreadsWork: true).Select(Numbers).ToArray();
            Assert.InRange(spread.Length, whole.Length - 1, whole.Length);
            Assert.Equal(whole[..spread.Length], spread);
            Assert.True(spread[^1][0] > 0.01);
        }

        static float[] Numbers(Hop hop) => [hop.Roughness, hop.Noisiness, .. hop.Chroma, .. hop.Notes, .. hop.Beats.Select(beat => beat.PerSecond)];
    }

    [Fact]
    public void OppositePhaseReadsAsMono()
    {
        float[] tone = Signals.Tones(44100, 0.5, 440, 466);
        Assert.Equal(Analyse(tone, []).Select(hop => hop.Roughness), Analyse(tone, [.. tone.Select(x => -x)]).Select(hop => hop.Roughness), (a, b) => Math.Abs(a - b) <= 0.01 * a);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.MinValue)]
    public void ABadSampleDoesNotPoisonLaterHops(float bad)
    {
        float[] clean = Signals.Tones(44100, 1, 440, 466), spoiled = [.. clean];
        spoiled.AsSpan(5000, 11).Fill(bad);
        var hops = Analyse(spoiled, []);
        Assert.All(hops, hop => Assert.True(float.IsFinite(hop.Roughness + hop.Chroma.Sum())));
        Assert.Equal(Analyse(clean, []).Skip(16).Select(hop => hop.Roughness), hops.Skip(16).Select(hop => hop.Roughness));
    }

    [Fact]
    public void MiddleCFallsInBinZero() =>
        Assert.Equal([1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], Analyse(Signals.Sines(44100, 0.2, (261.63, 0.5)), [])[0].Chroma);

    [Fact]
    public void ChromaNamesTheSameTriadsAsNWaves()
    {
        var extractor = new ChromaExtractor(new ChromaOptions { SamplingRate = 44100, FrameSize = 4096, HopSize = 1024 });
        static int[] TopThree(float[] chroma) => [.. Enumerable.Range(0, 12).OrderBy(bin => -chroma[bin]).Take(3).Order()];
        for (int root = 69; root < 81; root++)
        {
            float[] triad = Signals.Tones(44100, 0.2, Signals.Hertz(root), Signals.Hertz(root + 4), Signals.Hertz(root + 7));
            Assert.Equal(TopThree(extractor.ComputeFrom(triad)[0]), TopThree(Analyse(triad, [])[0].Chroma));
        }
    }

    [Fact]
    public void ChromaIsThatOfThePlainTwinByEitherMethod()
    {
        float[] sound = Mix(Signals.Tones(44100, 0.4, 98, 311, 587), Signals.Noise(17640, 4, 0.05f));
        var plain = Analyse(sound, [], method: PartialMethod.Plain);
        Assert.Equal(plain.Select(hop => hop.Chroma), Analyse(sound, []).Select(hop => hop.Chroma));
        foreach (var hop in plain)
        {
            double[] twin = new double[12];
            foreach (var (hertz, amplitude) in hop.Partials.Where(partial => partial.Hertz is >= 50 and <= 5000))
            {
                twin[(int)Math.Round(69 + (Signals.Cents(hertz / 440) / 100)) % 12] += amplitude;
            }

            Assert.Equal(twin.Select(sum => sum / twin.Max()), hop.Chroma.Select(value => (double)value), (a, b) => Math.Abs(a - b) < 1e-4);
        }
    }

    [Fact]
    public void PeaksOfNoiseAreThoseOfThePlainTwin()
    {
        using var analyzer = new AudioAnalyzer(44100) { Method = PartialMethod.Plain };
        for (int seed = 0; seed < 40; seed++)
        {
            if (analyzer.Push(Signals.Noise(1024, seed), [], 1024) && analyzer.IsWindowFull)
            {
                float[] power = analyzer.Power.ToArray();
                var strongest = Enumerable.Range(2, (int)(20000 / analyzer.HertzPerBin) - 2)
                    .Where(bin => power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]).OrderBy(bin => -power[bin]).Take(LocalMaxima.Most)
                    .Select(bin => (Bin: bin, Below: Math.Sqrt(power[bin - 1]), Top: Math.Sqrt(power[bin]), Above: Math.Sqrt(power[bin + 1])))
                    .Select(peak => analyzer.HertzPerBin * (peak.Bin + Math.Clamp(2 * (peak.Above - peak.Below) / (peak.Below + (2 * peak.Top) + peak.Above), -0.5, 0.5))).ToArray();
                Assert.InRange(analyzer.PartialHertz.Length, 95, 100);
                Assert.All(analyzer.PartialHertz.ToArray(), hertz => Assert.Contains(strongest, twin => Math.Abs(twin - hertz) < 0.01));
            }
        }
    }
}
