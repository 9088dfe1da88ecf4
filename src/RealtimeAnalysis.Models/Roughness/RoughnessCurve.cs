namespace RealtimeAnalysis.Models.Roughness;

/// <summary>Smooths a piece's roughness and cuts it at its minima (Antunes, Feulo do Espirito Santo and Manzolli, 2021).</summary>
internal static class RoughnessCurve
{
    // A dip counts if the curve rises on both sides by this share of its usual height, and by more than steady tones waver.
    private const float LeastRiseShare = 0.25f;
    private const float LeastRise = 0.005f;

    /// <summary>The mean of <paramref name="width"/> values about each; fewer at the ends.</summary>
    public static float[] MovingAverage(ReadOnlySpan<float> values, int width)
    {
        double[] sums = new double[values.Length + 1];
        for (int at = 0; at < values.Length; at++)
        {
            sums[at + 1] = sums[at] + values[at];
        }

        float[] averages = new float[values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            int start = Math.Max(0, at - (width / 2)), end = Math.Min(values.Length, at - (width / 2) + width);
            averages[at] = (float)((sums[end] - sums[start]) / (end - start));
        }

        return averages;
    }

    /// <summary>The clear minima, in order, at least <paramref name="shortest"/> places from each other and from the ends. The lower ones win.</summary>
    public static List<int> Cuts(float[] curve, int shortest)
    {
        SortedSet<int> cuts = [];
        foreach (int dip in Dips(curve).Where(dip => dip >= shortest && curve.Length - dip >= shortest).OrderBy(dip => curve[dip]))
        {
            if (shortest < 1 || cuts.GetViewBetween(dip - shortest + 1, dip + shortest - 1).Count == 0)
            {
                cuts.Add(dip);
            }
        }

        return [.. cuts];
    }

    private static IEnumerable<int> Dips(float[] curve)
    {
        float[] sorted = [.. curve];
        Array.Sort(sorted);
        float rise = Math.Max(LeastRise, sorted.Length == 0 ? 0 : LeastRiseShare * sorted[(int)(0.9 * sorted.Length)]), crest = 0;
        for (int at = 0, lowest = -1; at < curve.Length; at++)
        {
            if (lowest < 0)
            {
                crest = Math.Max(crest, curve[at]);
                lowest = curve[at] < crest - rise ? at : -1;
            }
            else if (curve[at] < curve[lowest])
            {
                lowest = at;
            }
            else if (curve[at] > curve[lowest] + rise)
            {
                yield return MiddleOfFloor(curve, lowest, curve[lowest] + (rise / 20));
                (crest, lowest) = (curve[at], -1);
            }
        }
    }

    private static int MiddleOfFloor(ReadOnlySpan<float> curve, int lowest, float level)
    {
        int first = lowest, last = lowest;
        while (curve[first - 1] <= level)
        {
            first--;
        }

        while (curve[last + 1] <= level)
        {
            last++;
        }

        return (first + last) / 2;
    }
}
