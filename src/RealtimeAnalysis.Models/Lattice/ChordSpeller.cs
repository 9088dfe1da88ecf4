using RealtimeAnalysis.Models.Lattice.Adaptive;

namespace RealtimeAnalysis.Models.Lattice;

/// <summary>Names the lattice points on which adaptively tuned notes lie, relative to a tonic.</summary>
internal static class ChordSpeller
{
    /// <summary>Joins each note to the one that its tuning is purest to, then moves the whole chord as near the tonic as it goes.</summary>
    /// <param name="offsetCents">Each key's distance from equal temperament. At most <see cref="Chord.MostVoices"/> keys.</param>
    public static void Spell(ReadOnlySpan<int> keys, ReadOnlySpan<float> offsetCents, int tonic, int primeLimit, Span<LatticePoint> points)
    {
        int classes = 0, usualLimit = Math.Min(primeLimit, 5);
        foreach (int key in keys)
        {
            classes |= 1 << (key % 12);
        }

        int root = JustIntervals.HarmonicRoot(classes, primeLimit);
        if (root >= 0)
        {
            for (int at = 0; at < keys.Length; at++)
            {
                points[at] = JustIntervals.Of(JustIntervals.Between(tonic, root), usualLimit) + JustIntervals.Of(JustIntervals.Between(root, keys[at]), primeLimit);
            }
        }
        else if (!keys.IsEmpty)
        {
            Join(keys, offsetCents, usualLimit, points);
            Centre(keys, tonic, usualLimit, points);
        }
    }

    private static void Join(ReadOnlySpan<int> keys, ReadOnlySpan<float> offsetCents, int primeLimit, Span<LatticePoint> points)
    {
        points[0] = default;
        uint joined = 1;
        for (int round = 1; round < keys.Length; round++)
        {
            (float Error, int Note, LatticePoint Point) best = (float.MaxValue, 0, default);
            for (int pair = 0; pair < keys.Length * keys.Length; pair++)
            {
                (int from, int to) = Math.DivRem(pair, keys.Length);
                if (((joined >> from) & ~(joined >> to) & 1) == 0)
                {
                    continue;
                }

                int semitones = JustIntervals.Between(keys[from], keys[to]);
                foreach (LatticePoint step in (ReadOnlySpan<LatticePoint>)[JustIntervals.Of(semitones, primeLimit), JustIntervals.OtherOf(semitones, primeLimit)])
                {
                    float error = Math.Abs(offsetCents[to] - offsetCents[from] - step.OffsetCents) + (JustIntervals.IsConsonant(semitones) ? 0 : 5);
                    best = error < best.Error ? (error, to, points[from] + step) : best;
                }
            }

            points[best.Note] = best.Point;
            joined |= 1u << best.Note;
        }
    }

    private static void Centre(ReadOnlySpan<int> keys, int tonic, int primeLimit, Span<LatticePoint> points)
    {
        (int Distance, LatticePoint Shift) best = (int.MaxValue, default);
        for (int pinned = 0; pinned < keys.Length; pinned++)
        {
            LatticePoint shift = JustIntervals.Of(JustIntervals.Between(tonic, keys[pinned]), primeLimit) - points[pinned];
            int distance = 0;
            foreach (LatticePoint point in points[..keys.Length])
            {
                distance += (point + shift).Complexity;
            }

            best = distance < best.Distance ? (distance, shift) : best;
        }

        foreach (ref LatticePoint point in points[..keys.Length])
        {
            point += best.Shift;
        }
    }
}
