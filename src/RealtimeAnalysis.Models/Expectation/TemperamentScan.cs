namespace RealtimeAnalysis.Models.Expectation;

/// <summary>A tuning, by its number of equal steps or its generator in cents, and its distance from a chord.</summary>
internal readonly record struct ScanPoint(double Tuning, double Distance);

/// <summary>Searches for tunings that hold a chord's intervals often and closely.</summary>
internal sealed class TemperamentScan(IReadOnlyList<Tone> chord, int order, double periodCents, double sigmaCents)
{
    /// <summary>The points below both neighbours, nearest first.</summary>
    public static IEnumerable<ScanPoint> Minima(ScanPoint[] points) => points
        .Where((point, at) => point.Distance < (at == 0 ? 1 : points[at - 1].Distance) && (at + 1 == points.Length || point.Distance <= points[at + 1].Distance))
        .OrderBy(point => point.Distance);

    public ScanPoint[] EqualDivisions(int most, double gridCents, Action<double> progress) =>
        Scan(Math.Max(0, most - order + 1), index => order + index, steps => Chain(periodCents / steps, (int)steps), gridCents, progress);

    /// <summary>Chains of every generator from 0 up to the period. Pitches stay exact, since rounding would add false minima.</summary>
    public ScanPoint[] Generators(int notes, double stepCents, Action<double> progress) =>
        Scan((int)Math.Ceiling((periodCents / stepCents) - 1e-6), index => Math.Round(index * stepCents, 9), cents => Chain(cents, notes), gridCents: 0, progress);

    private static Tone[] Chain(double generatorCents, int notes) => [.. Enumerable.Range(0, notes).Select(index => new Tone(index * generatorCents))];

    private ScanPoint[] Scan(int count, Func<int, double> tuningAt, Func<double, Tone[]> scaleOf, double gridCents, Action<double> progress)
    {
        ExpectationTensor tensor = new(order, IsRelative: true, periodCents, sigmaCents, gridCents);

        // The largest scale comes first, so that one too large is refused at once.
        var points = new ScanPoint[count];
        for (int index = count - 1; index >= 0; index--)
        {
            points[index] = new ScanPoint(tuningAt(index), tensor.CosineDistance(chord, scaleOf(tuningAt(index))));
            progress(1 - ((double)index / count));
        }

        return points;
    }
}
