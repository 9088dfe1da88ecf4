using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>The cheapest few placements, from which the band's sound picks among near equals.</summary>
internal sealed class Shortlist
{
    private const int Length = 5;
    private const int HarmonicsJudged = 6;
    private const int MostVoicesJudged = 4;

    // No purity or stillness that could be heard is given up for smoothness.
    private const float NearEqualCents = 0.5f;

    // The runner-up must be clearly smoother, or chance would choose.
    private const float SmootherShare = 0.9f;

    private readonly Entry[] entries = new Entry[Length];
    private int count;

    public ref readonly Placement Best => ref entries[0].Placement;

    public float BestFaultCents => entries[0].FaultCents;

    public void Clear() => count = 0;

    /// <param name="faultCents">Impurity and audible movement.</param>
    /// <param name="driftCost">The price of being away from home.</param>
    public void Offer(in Placement placement, int voices, float faultCents, float driftCost)
    {
        float cost = faultCents + driftCost;
        int at = count;
        while (at > 0 && entries[at - 1].Cost > cost)
        {
            at--;
        }

        if (at == Length || (at > 0 && IsSame(entries[at - 1].Placement, placement, voices)) || (at < count && IsSame(entries[at].Placement, placement, voices)))
        {
            return;
        }

        count = Math.Min(count + 1, Length);
        entries.AsSpan(at, count - at - 1).CopyTo(entries.AsSpan(at + 1));
        entries[at] = new Entry { Placement = placement, FaultCents = faultCents, Cost = cost };
    }

    public Placement Choose(Chord chord, in Surroundings around)
    {
        int chosen = 0;
        if (around.Band is { Count: > 0 } band)
        {
            float least = SmootherShare * Roughness(chord, entries[0].Placement, band, around.ReferenceHertz);
            for (int at = 1; at < count && least > 0; at++)
            {
                float roughness = entries[at].FaultCents <= entries[0].FaultCents + NearEqualCents ? Roughness(chord, entries[at].Placement, band, around.ReferenceHertz) : least;
                (chosen, least) = roughness < least ? (at, roughness) : (chosen, least);
            }
        }

        return entries[chosen].Placement;
    }

    private static bool IsSame(in Placement a, in Placement b, int voices)
    {
        for (int voice = 0; voice < voices; voice++)
        {
            if (Math.Abs(a[voice] - b[voice]) > 0.01f)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Of the new notes against the band, as harmonic tones as loud as its strongest partial.</summary>
    private static unsafe float Roughness(Chord chord, in Placement placement, Partials band, float referenceHertz)
    {
        float loudest = 0, sum = 0;
        for (int at = 0; at < band.Count; at++)
        {
            loudest = float.MaxNative(loudest, band.Amplitude[at]);
        }

        for (int voice = 0, judged = 0; voice < chord.Count && judged < MostVoicesJudged; voice++)
        {
            if (chord.Voices[voice].Freedom == Freedom.Free)
            {
                judged++;
                float hertz = Pitch.HertzOfKey(chord.Voices[voice].LowestKey, placement[voice], referenceHertz);
                for (int harmonic = 1; harmonic <= HarmonicsJudged; harmonic++)
                {
                    sum += RoughnessKernel.Against(band, hertz * harmonic, loudest / harmonic);
                }
            }
        }

        return sum;
    }

    private struct Entry
    {
        public Placement Placement;
        public float FaultCents;
        public float Cost;
    }
}
