namespace RealtimeAnalysis.Models.Expectation;

internal static class Norm
{
    /// <summary>The Lp norm of sizes, scaled by the largest so that no power overflows.</summary>
    public static double Of(IReadOnlyCollection<double> sizes, double p)
    {
        double largest = sizes.DefaultIfEmpty().Max();
        return largest == 0 || double.IsInfinity(p) ? largest : largest * Math.Pow(sizes.Sum(size => Math.Pow(size / largest, p)), 1 / p);
    }
}
