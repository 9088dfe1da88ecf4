using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Models.Chroma;

/// <summary>Folds partials into the twelve pitch classes.</summary>
internal static unsafe class PeakChroma
{
    // Below this a peak's pitch is uncertain by a semitone; above it lie only overtones and noise.
    private const float LowestHertz = 50;
    private const float HighestHertz = 5000;

    /// <summary>Adds each partial's amplitude to its nearest pitch class, C first, and scales the largest to 1. Silence gives zeros.</summary>
    public static void Fold(Partials partials, float concertHertz, Span<float> chroma)
    {
        const int SemitonesAboveLowC = Pitch.ConcertKey + 120;
        chroma.Clear();
        int* semitones = stackalloc int[8];
        for (int at = 0; at < partials.Count && partials.Hertz[at] <= HighestHertz; at++)
        {
            if (at % 8 == 0)
            {
                Vector256<float> octaves = VectorMath.Log2(Vector256.Load(partials.Hertz + at) * (1 / concertHertz));
                Vector256.ConvertToInt32Native((octaves * 12) + Vector256.Create(SemitonesAboveLowC + 0.5f)).Store(semitones);
            }

            if (partials.Hertz[at] >= LowestHertz)
            {
                chroma[(int)((uint)semitones[at % 8] % 12)] += partials.Amplitude[at];
            }
        }

        // Not float.Epsilon: hosts set the processor to read subnormal numbers as zero, and silence would give 0 / 0.
        float largest = 1e-20f;
        foreach (float value in chroma)
        {
            largest = float.MaxNative(largest, value);
        }

        foreach (ref float value in chroma)
        {
            value /= largest;
        }
    }
}
