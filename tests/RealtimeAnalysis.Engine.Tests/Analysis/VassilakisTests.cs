using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Tests.Analysis;

public unsafe class VassilakisTests
{
    internal static double Formula(params (double Hertz, double Amplitude)[] partials) =>
        partials.SelectMany((first, index) => partials.Skip(index + 1).Select(second => Vassilakis.Pair(first.Hertz, first.Amplitude, second.Hertz, second.Amplitude))).Sum();

    // Vassilakis (2001), pp. 208 and 210.
    [Theory]
    [InlineData(40.383, 277, 554, 837, 1118, 1398, 1677)]
    [InlineData(27.617, 294, 590, 886, 1180, 1473, 1772)]
    [InlineData(18.117, 311, 624, 932, 1244, 1569, 1873)]
    [InlineData(16.002, 330, 663, 995, 1323, 1654, 1994)]
    [InlineData(11.446, 349, 701, 1053, 1408, 1751, 2107)]
    [InlineData(12.826, 370, 741, 1118, 1482, 1852, 2235)]
    [InlineData(6.17877, 392, 783, 1179, 1570, 1973, 2373)]
    [InlineData(10.103, 415, 834, 1250, 1670, 2093, 2499)]
    [InlineData(5.782, 440, 884, 1329, 1768, 2200, 2666)]
    [InlineData(6.214, 466, 937, 1400, 1874, 2345, 2799)]
    [InlineData(6.996, 494, 990, 1484, 1985, 2476, 2973)]
    [InlineData(1.589, 524, 1052, 1573, 2110, 2634, 3154)]
    public void GivesThePublishedValue(double published, params int[] upperTone)
    {
        int[] middleC = [262, 526, 790, 1049, 1318, 1573];
        var partials = new[] { middleC, upperTone }.SelectMany(tone => tone.Select((hertz, n) => ((double)hertz, 1.0 / (n + 1)))).ToArray();
        Assert.InRange(100 * Formula(partials) / published, 0.997, 1.003);
        Assert.InRange(100 * Kernel(partials, RoughnessKernel.Total) / published, 0.997, 1.003);
    }

    [Theory]
    [InlineData(1, 1, 0.0877726)]
    [InlineData(1, 0.5, 0.0232066)]
    [InlineData(1, 0, 0)]
    public void APairOf440And460Hertz(double first, double second, double expected) =>
        Assert.Equal(expected, Vassilakis.Pair(440, first, 460, second), 1e-7);

    [Fact]
    public void RoughnessGrowsAsTheFifthRootOfGain() =>
        Assert.Equal(2, Vassilakis.Pair(440, 32, 460, 16) / Vassilakis.Pair(440, 1, 460, 0.5), 1e-12);

    [Fact]
    public void TheKernelMatchesItsPlainTwin()
    {
        var random = new Random(1);
        for (int count = 2; count <= LocalMaxima.Most; count++)
        {
            var partials = Enumerable.Range(0, count).Select(_ => (Hertz: 100 * Math.Pow(60, random.NextDouble()), Amplitude: Math.Pow(1000, -random.NextDouble()))).ToArray();
            double expected = Formula(partials);
            Assert.Equal(expected, Kernel(partials, RoughnessKernel.Total), 1e-9 + (expected * 1e-3));

            double added = partials.Sum(partial => Vassilakis.Pair(partial.Hertz, partial.Amplitude, 500, 0.1));
            Assert.Equal(added, Kernel(partials, all => RoughnessKernel.Against(all, 500, 0.1f)), 1e-5 + (added * 1e-3));
        }
    }

    private static double Kernel((double Hertz, double Amplitude)[] partials, Func<Partials, float> kernel)
    {
        using var arena = new NativeArena();
        var sorted = new Partials(partials.Length, arena);
        foreach (var (index, partial) in partials.Order().Index())
        {
            (sorted.Hertz[index], sorted.Amplitude[index]) = ((float)partial.Hertz, (float)partial.Amplitude);
        }

        sorted.Seal(partials.Length);
        return kernel(sorted);
    }
}
