using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Offline.Pitches;

namespace RealtimeAnalysis.Offline.Tests.Models;

/// <summary>The values are those of Milne, Sethares, Laney and Sharp (2011), recomputed where the paper misprints them.</summary>
public class ExpectationTests
{
    private const string CMajor = "0 2 4 5 7 9 11";
    private const string FMajor = "5 7 9 10 0 2 4";
    private const string FSharpMajor = "6 8 10 11 1 3 5";

    [Fact]
    public void RelativeDyadsCountOrderedPairsOfDifferentTones()
    {
        Dictionary<TensorCell, double> cells = new SparseTensor(new ExpectationTensor(2, IsRelative: true, SigmaCents: 0), Tones("0 3 3 7")).Cells;
        Assert.Equal([2, 0, 0, 2, 2, 1, 0, 1, 2, 2, 0, 0], Enumerable.Range(0, 12).Select(step => cells.GetValueOrDefault(new TensorCell(step * 100_000, 0, 0, 0))));
    }

    [Theory]
    [InlineData("0 1 4 6", "0 1 3 7", 2, false, 0.833)]
    [InlineData("0 1 4 6", "0 2 5 6", 2, false, 0.833)]
    [InlineData("0 1 4 6", "1 2 5 7", 2, false, 1)]
    [InlineData("0 1 4 6", "0 1 3 7", 2, true, 0)]
    [InlineData("0 1 4 6", "0 2 5 6", 2, true, 0)]
    [InlineData("0 1 4 6", "1 2 5 7", 2, true, 0)]
    [InlineData("0 1 4 6", "0 1 3 7", 3, true, 1)]
    [InlineData("0 1 4 6", "0 2 5 6", 3, true, 1)]
    [InlineData("0 1 4 6", "1 2 5 7", 3, true, 0)]
    [InlineData(CMajor, FMajor, 2, false, 0.286)]
    [InlineData(CMajor, FSharpMajor, 2, false, 0.952)]
    [InlineData(CMajor, FMajor, 3, false, 0.429)]
    [InlineData(CMajor, FSharpMajor, 3, false, 1)]
    public void SetsLieAtThePublishedDistances(string a, string b, int order, bool isRelative, double distance) =>
        Assert.All([0, 3], sigma => Assert.Equal(distance, new ExpectationTensor(order, isRelative, SigmaCents: sigma).CosineDistance(Tones(a), Tones(b)), 5e-4));

    [Theory]
    [InlineData(FMajor, 2, 0.155)]
    [InlineData(FSharpMajor, 2, 0.782)]
    [InlineData(FMajor, 3, 0.170)]
    public void ThePapersFiguresForKeysTakeARoot(string scale, int order, double printed) =>
        Assert.Equal(printed, 1 - Math.Pow(1 - new ExpectationTensor(order).CosineDistance(Tones(CMajor), Tones(scale)), 1.0 / order), 5e-4);

    [Theory]
    [InlineData("0 1 4 6", 0.533)]
    [InlineData("4 5 8 9", 0.5)]
    [InlineData("2 3 6 7", 1)]
    public void RelativeDyadsAndAbsoluteMonadsAddUp(string other, double sum) =>
        Assert.Equal(sum, new ExpectationTensor[] { new(2, IsRelative: true), new(1) }.Sum(tensor => tensor.CosineDistance(Tones("0 1 4 5"), Tones(other))), 5e-4);

    [Fact]
    public void TheJustTriadPicksThePublishedTemperaments()
    {
        TemperamentScan scan = new(Tones("0c 386.3c 702c"), 2, 1200, 3);
        ScanPoint[] equal = scan.EqualDivisions(53, gridCents: 1, _ => { });
        Assert.Equal([0.744, 0.618, 0.665, 0.615, 0.663], new[] { 12, 19, 31, 34, 53 }.Select(steps => Math.Round(equal.Single(point => point.Tuning == steps).Distance, 3)));
        double[] best = [.. TemperamentScan.Minima(scan.Generators(19, 0.1, _ => { })).Where(point => point.Tuning < 600).Take(8).Select(point => point.Tuning).Order()];
        Assert.Equal([176.3, 271.6, 317.1, 379.9, 387.8, 442.9, 498.3, 503.8], best, (a, b) => Math.Abs(a - b) <= 0.2);
    }

    [Fact]
    public void TheBohlenPierceTriadPicksItsGenerator() => Assert.Equal(
        439.5,
        TemperamentScan.Minima(new TemperamentScan(Tones("0c 884.4c 1466.9c"), 2, 1902, 3).Generators(19, 0.1, _ => { })).First(point => point.Tuning < 951).Tuning,
        0.2);

    // Two unit vectors lie the root of twice their cosine distance apart, so the cells that are built check the closed form.
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(4, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public void TheClosedFormAgreesWithTheCells(int order, bool isRelative)
    {
        Random random = new(order);
        foreach (double? period in new double?[] { null, 1200, 30 })
        {
            Tone[] a = [.. new[] { -2, 4, 300, 605, 900 }.Select(cents => new Tone(cents, 0.2 + random.NextDouble()))];
            Tone[] b = [.. a.Select(tone => new Tone(tone.Cents + (8 * random.NextDouble()) - 4, 0.2 + random.NextDouble()))];
            ExpectationTensor tensor = new(order, isRelative, period);
            Assert.Equal(Math.Sqrt(tensor.CosineDistance(a, b) / 2), tensor.LpDistance(a, b, 2), 0.002);
        }
    }

    [Fact]
    public void TheTaxicabDistanceIsTheShareNotInCommon() => Assert.Equal(1.0 / 3, new ExpectationTensor(1).LpDistance(Tones("0 4 7"), Tones("0 3 7"), 1), 1e-6);

    [Theory]
    [InlineData(1, null, 1300)]
    [InlineData(1, 1200.0, 300)]
    [InlineData(2, 1200.0, 223.607)]
    [InlineData(double.PositiveInfinity, null, 1100)]
    public void VoicesMoveTheShorterWayOnlyWithAPeriod(double p, double? period, double cents) => Assert.Equal(cents, VoiceLeading.Distance(Tones("0 4 7"), Tones("11 2 7"), p, period), 1e-3);

    [Fact]
    public void LiveAffinityIsOneLessTheSpectralDistanceAndAllocatesNothing()
    {
        Random random = new(1);
        for (int size = 1; size <= 32; size++)
        {
            float[] a = [.. Enumerable.Range(0, size).Select(_ => (100f * random.Next(-20, 20)) + random.Next(-8, 8))], b = [.. a.Select(cents => cents + (700 * random.Next(2)))];
            long before = GC.GetAllocatedBytesForCurrentThread();
            float affinity = ChordAffinity.Between(a, b);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(1 - new ExpectationTensor(1).CosineDistance(Spectrum(a), Spectrum(b)), affinity, 1e-3);
        }

        Assert.Equal(0, ChordAffinity.Between([], [0]));
        Assert.True(ChordAffinity.Between([0, 400, 700], [700, 1100, 200]) > ChordAffinity.Between([0, 400, 700], [600, 1000, 100]));

        static Tone[] Spectrum(float[] chord) => [.. chord.SelectMany(cents => Enumerable.Range(1, 10).Select(harmonic => new Tone(cents + Signals.Cents(harmonic))))];
    }

    private static Tone[] Tones(string list) => new PitchNotation(100, 1200).Parse(list);
}
