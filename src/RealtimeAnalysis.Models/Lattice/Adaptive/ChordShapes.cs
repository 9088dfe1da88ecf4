using System.Numerics;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>
/// For every set of pitch classes, the purest ways to lay it on the lattice, as cents from equal temperament.
/// Searched once for each set up to transposition, so that the audio thread only looks them up.
/// </summary>
internal sealed class ChordShapes
{
    public const int MostShapes = 6;

    // Denser sets are clusters, for which placing note by note does as well.
    private const int MostPitchClasses = 7;
    private const int BeamWidth = 24;

    // One more comma of impurity can be worth it, where it spares a held note.
    private const float SpareImpurityCents = 22;

    private readonly Twelve<float>[][] shapesOfSet = new Twelve<float>[4096][];
    private readonly byte[] transpositionOfSet = new byte[4096];
    private readonly Twelve<float> firstSpelling;
    private readonly Twelve<float> otherSpelling;

    private ChordShapes(int primeLimit)
    {
        for (int semitones = 0; semitones < 12; semitones++)
        {
            firstSpelling[semitones] = JustIntervals.Of(semitones, primeLimit).OffsetCents;
            otherSpelling[semitones] = JustIntervals.OtherOf(semitones, primeLimit).OffsetCents;
        }

        for (int set = 0; set < shapesOfSet.Length; set++)
        {
            if (shapesOfSet[set] is not null)
            {
                continue;
            }

            Twelve<float>[] shapes = BitOperations.PopCount((uint)set) is > 0 and <= MostPitchClasses ? Search(set) : [];
            for (int semitones = 11; semitones >= 0; semitones--)
            {
                int transposed = JustIntervals.Transpose(set, semitones);
                (shapesOfSet[transposed], transpositionOfSet[transposed]) = (shapes, (byte)semitones);
            }
        }
    }

    public static ChordShapes ThreeLimit { get; } = new(3);

    public static ChordShapes FiveLimit { get; } = new(5);

    /// <summary>The offset of each interval's usual spelling, by semitones.</summary>
    public ReadOnlySpan<float> FirstSpelling => firstSpelling;

    public ReadOnlySpan<float> OtherSpelling => otherSpelling;

    public int CountFor(int pitchClasses) => shapesOfSet[pitchClasses].Length;

    public Twelve<float> Shape(int pitchClasses, int rank)
    {
        Twelve<float> shape = default;
        ReadOnlySpan<float> stored = shapesOfSet[pitchClasses][rank];
        int semitones = transpositionOfSet[pitchClasses];
        stored[..^semitones].CopyTo(shape[semitones..]);
        stored[^semitones..].CopyTo(shape);
        return shape;
    }

    private static IEnumerable<int> Members(int set) => Enumerable.Range(0, 12).Where(pitchClass => ((set >> pitchClass) & 1) != 0);

    /// <summary>A beam search that adds next the pitch class with most consonances to those placed.</summary>
    private Twelve<float>[] Search(int set)
    {
        List<int> placed = [], waiting = [.. Members(set)];
        List<Draft> beam = [new(default, 0)];
        while (waiting.Count > 0)
        {
            int next = waiting.MaxBy(candidate => placed.Count(other => JustIntervals.IsConsonant(JustIntervals.Between(other, candidate))));
            if (placed.Count > 0)
            {
                beam = [.. beam.SelectMany(draft => Extend(draft, placed, next)).OrderBy(draft => draft.ImpurityCents).Take(BeamWidth)];
            }

            placed.Add(next);
            waiting.Remove(next);
        }

        float purest = beam[0].ImpurityCents;
        return [.. beam.Where(draft => draft.ImpurityCents <= purest + SpareImpurityCents)
            .OrderBy(draft => draft.ImpurityCents + (0.05f * SpreadCents(draft, placed))).Take(MostShapes).Select(draft => draft.Offsets)];
    }

    private static float SpreadCents(Draft draft, List<int> members) => members.Max(draft.Offset) - members.Min(draft.Offset);

    private List<Draft> Extend(Draft draft, List<int> placed, int next)
    {
        List<Draft> extended = [];
        foreach (int from in placed)
        {
            int semitones = JustIntervals.Between(from, next);
            foreach (float step in (ReadOnlySpan<float>)[firstSpelling[semitones], otherSpelling[semitones]])
            {
                Twelve<float> offsets = draft.Offsets;
                float offset = offsets[next] = offsets[from] + step, impurity = draft.ImpurityCents;
                foreach (int other in placed)
                {
                    int interval = JustIntervals.Between(other, next);
                    impurity += JustIntervals.IsConsonant(interval) ? Math.Abs(offset - offsets[other] - firstSpelling[interval]) : 0;
                }

                if (!extended.Exists(known => Math.Abs(known.Offset(next) - offset) < 0.01f))
                {
                    extended.Add(new Draft(offsets, impurity));
                }
            }
        }

        return extended;
    }

    private sealed class Draft(Twelve<float> offsets, float impurityCents)
    {
        public readonly Twelve<float> Offsets = offsets;
        public readonly float ImpurityCents = impurityCents;

        public float Offset(int pitchClass) => Offsets[pitchClass];
    }
}
