namespace RealtimeAnalysis.Models.Morphology;

/// <summary>
/// Finds a key by hit-or-miss on the pitch-class circle (Lascabettes, 2019), in a grey form: weight inside a pattern
/// counts for it and weight outside counts against it, so that a stray note lowers a key's score and does not rule it out.
/// </summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
public static class KeyFinder
{
    // Each is the sum of nested patterns: the scale counts 1, the tonic triad 1/2, the tonic with its fifth 1/2 and the tonic 1/8.
    // The minor scale's seventh is shared between its natural and its raised form.
    private static ReadOnlySpan<float> Major => [2.125f, 0, 1, 0, 1.5f, 1, 0, 2, 0, 1, 0, 1];

    private static ReadOnlySpan<float> Minor => [2.125f, 0, 1, 1.5f, 0, 1, 0, 2, 1, 0, 0.5f, 0.5f];

    /// <summary>The key with the highest <see cref="Score"/>; C major when all weights are equal. Allocates nothing.</summary>
    /// <param name="weights">How much each of the twelve pitch classes has sounded, C first.</param>
    public static MusicalKey Find(ReadOnlySpan<float> weights)
    {
        MusicalKey best = default;
        float bestScore = 0;
        for (int index = 0; index < 24; index++)
        {
            MusicalKey key = new(index % 12, index >= 12);
            float score = Score(weights, key);
            if (score > bestScore)
            {
                (best, bestScore) = (key, score);
            }
        }

        return best;
    }

    /// <summary>How well a key fits twelve weights, from 0 to 1, whatever their scale and whatever floor lies under all of them. Allocates nothing.</summary>
    public static float Score(ReadOnlySpan<float> weights, MusicalKey key)
    {
        ReadOnlySpan<float> pattern = key.IsMinor ? Minor : Major;
        double weightMean = Mean(weights), patternMean = Mean(pattern);
        double fit = 0, weightSpread = 0, patternSpread = 0;
        for (int degree = 0; degree < 12; degree++)
        {
            double weight = weights[(key.Tonic + degree) % 12] - weightMean, hitOrMiss = pattern[degree] - patternMean;
            fit += weight * hitOrMiss;
            weightSpread += weight * weight;
            patternSpread += hitOrMiss * hitOrMiss;
        }

        return fit > 0 ? (float)(fit / Math.Sqrt(weightSpread * patternSpread)) : 0;
    }

    /// <summary>The binary form: the tonics, as bits, of the major scales whose five absent notes all stay silent.</summary>
    internal static int MajorScalesHolding(ReadOnlySpan<float> weights)
    {
        int tonics = 0xFFF;
        for (int tonic = 0; tonic < 12; tonic++)
        {
            for (int degree = 0; degree < 12; degree++)
            {
                if (Major[degree] == 0 && weights[(tonic + degree) % 12] > 0)
                {
                    tonics &= ~(1 << tonic);
                }
            }
        }

        return tonics;
    }

    private static double Mean(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values[..12])
        {
            sum += value;
        }

        return sum / 12;
    }
}
