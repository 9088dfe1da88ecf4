namespace RealtimeAnalysis.Models.Expectation;

/// <summary>The spectral pitch similarity of two chords (Milne, Sethares, Laney and Sharp, 2011), in a form fit for a real-time thread.</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
public static class ChordAffinity
{
    /// <summary>Tones past this many are ignored.</summary>
    public const int MostTones = 32;

    private const float OctaveCents = 1200;
    private const float SigmaCents = 3;

    // Partials further apart overlap by less than a millionth.
    private const float ReachCents = 8 * SigmaCents;

    /// <summary>The first ten harmonics, in cents above the fundamental.</summary>
    internal static ReadOnlySpan<float> HarmonicCents => [0, 1200, 1901.955f, 2400, 2786.3137f, 3101.955f, 3368.826f, 3600, 3803.91f, 3986.3137f];

    /// <summary>
    /// From 0 for chords that share no partial, or an empty one, to 1 for the same pitch classes. Each tone brings
    /// ten harmonics, which are folded into an octave and smoothed by 3 cents. Allocates nothing.
    /// </summary>
    /// <param name="centsA">The tones of one chord, in cents above any pitch.</param>
    /// <param name="centsB">The tones of the other, above the same pitch.</param>
    public static float Between(ReadOnlySpan<float> centsA, ReadOnlySpan<float> centsB)
    {
        ReadOnlySpan<float> a = Partials(centsA, stackalloc float[MostTones * HarmonicCents.Length]);
        ReadOnlySpan<float> b = Partials(centsB, stackalloc float[MostTones * HarmonicCents.Length]);
        float shared = Overlap(a, b);
        return shared > 0 ? MathF.Min(1, shared / MathF.Sqrt(Overlap(a, a) * Overlap(b, b))) : 0;
    }

    // Sorted by insertion, since the runtime's sort allocates its helper at first use.
    private static Span<float> Partials(ReadOnlySpan<float> tones, Span<float> sorted)
    {
        int count = 0;
        foreach (float tone in tones[..Math.Min(tones.Length, MostTones)])
        {
            foreach (float harmonic in float.IsFinite(tone) ? HarmonicCents : [])
            {
                float cents = tone + harmonic - (OctaveCents * MathF.Floor((tone + harmonic) / OctaveCents));
                int at = count++;
                for (; at > 0 && sorted[at - 1] > cents; at--)
                {
                    sorted[at] = sorted[at - 1];
                }

                sorted[at] = cents;
            }
        }

        return sorted[..count];
    }

    private static float Overlap(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        float sum = 0;
        for (float shift = -OctaveCents; shift <= OctaveCents; shift += OctaveCents)
        {
            int first = 0;
            foreach (float partial in a)
            {
                float centre = partial + shift;
                while (first < b.Length && b[first] < centre - ReachCents)
                {
                    first++;
                }

                for (int at = first; at < b.Length && b[at] <= centre + ReachCents; at++)
                {
                    sum += MathF.Exp((b[at] - centre) * (centre - b[at]) / (4 * SigmaCents * SigmaCents));
                }
            }
        }

        return sum;
    }
}
