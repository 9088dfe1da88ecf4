using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>The cents of each voice of a <see cref="Chord"/>.</summary>
[InlineArray(Chord.MostVoices)]
internal struct Placement
{
    private float first;
}

/// <summary>The sounding voices, and how impure a placement of them is.</summary>
internal sealed class Chord
{
    /// <summary>Past this, the voices added last are left out of the reckoning and stay where they are.</summary>
    public const int MostVoices = 32;

    private readonly Voice[] voices = new Voice[MostVoices];

    // Row i holds, for each voice j, its just distance above voice i and how much that pair counts.
    private readonly Placement[] justCents = new Placement[MostVoices];
    private readonly Placement[] pairWeights = new Placement[MostVoices];

    public int Count { get; private set; }

    public Span<Voice> Voices => voices.AsSpan(0, Count);

    /// <summary>The pitch classes of the voices that more than a pedal holds, one bit each.</summary>
    public int PlayedClasses { get; private set; }

    public void Clear() => (Count, PlayedClasses) = (0, 0);

    /// <summary>Adds a voice, or joins it to one that must go the same way. Returns its index, or -1 when full.</summary>
    public int Add(in Voice voice)
    {
        for (int at = 0; at < Count && voice.Freedom != Freedom.Held; at++)
        {
            ref Voice twin = ref voices[at];
            if (twin.PitchClass == voice.PitchClass && twin.Freedom == voice.Freedom && (voice.Freedom == Freedom.Free || Math.Abs(twin.Cents - voice.Cents) < 0.05f))
            {
                twin.Weight += voice.Weight;
                return at;
            }
        }

        if (Count == MostVoices)
        {
            return -1;
        }

        PlayedClasses |= voice.Freedom == Freedom.Pedalled ? 0 : 1 << voice.PitchClass;
        voices[Count] = voice;
        return Count++;
    }

    /// <summary>
    /// Sets what pure means: the consonances at their usual ratios or, between the notes of a
    /// <paramref name="harmonic"/> chord, every interval as that shape has it.
    /// </summary>
    public void Tabulate(ReadOnlySpan<float> intervalCents, ReadOnlySpan<float> harmonic)
    {
        // Lanes past the last voice weigh nothing.
        Placement classes = default, weights = default;
        Twelve<float> consonant = default, inShape = default;
        for (int at = 0; at < Count; at++)
        {
            (classes[at], weights[at]) = (voices[at].PitchClass, voices[at].Weight);
        }

        for (int step = 0; step < 12; step++)
        {
            (consonant[step], inShape[step]) = (JustIntervals.IsConsonant(step) ? 1 : 0, harmonic.IsEmpty ? 0 : (PlayedClasses >> step) & 1);
        }

        for (int at = 0; at < Count; at += 8)
        {
            Vector256<int> upper = Vector256.ConvertToInt32Native(Vector256.LoadUnsafe(in classes[at]));
            for (int from = 0; from < Count; from++)
            {
                int lower = voices[from].PitchClass;
                Vector256<int> semitones = upper - Vector256.Create(lower);
                semitones += (semitones >> 31) & Vector256.Create(12);
                Vector256<float> just = LookUp(intervalCents, semitones), counts = LookUp(consonant, semitones);
                if (inShape[lower] > 0)
                {
                    Vector256<float> isHarmonic = Vector256.GreaterThan(LookUp(inShape, upper), Vector256<float>.Zero);
                    just = Vector256.ConditionalSelect(isHarmonic, LookUp(harmonic, upper) - Vector256.Create(harmonic[lower]), just);
                    counts = Vector256.ConditionalSelect(isHarmonic, Vector256<float>.One, counts);
                }

                just.StoreUnsafe(ref justCents[from][at]);
                (counts * Vector256.LoadUnsafe(in weights[at]) * weights[from]).StoreUnsafe(ref pairWeights[from][at]);
            }
        }

        for (int voice = 0; voice < Count; voice++)
        {
            pairWeights[voice][voice] = 0;
        }
    }

    /// <summary>Whether the pair's purity counts, and how far above <paramref name="from"/> the other is then pure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsJudged(int from, int to, out float cents)
    {
        cents = justCents[from][to];
        return pairWeights[from][to] > 0;
    }

    /// <summary>The weighted sum, over pairs, of the distance from just.</summary>
    public float ImpurityCents(in Placement placement)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        for (int from = 0; from < Count; from++)
        {
            for (int at = 0; at < Count; at += 8)
            {
                sum += Errors(from, placement[from], placement, at);
            }
        }

        return Vector256.Sum(sum) / 2;
    }

    /// <summary>The impurity of one voice, put at <paramref name="cents"/>, against those whose <paramref name="presence"/> is 1.</summary>
    public float ImpurityCents(int voice, float cents, in Placement placement, in Placement presence)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        for (int at = 0; at < Count; at += 8)
        {
            sum += Errors(voice, cents, placement, at) * Vector256.LoadUnsafe(in presence[at]);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>Eight entries of a table of twelve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> LookUp(ReadOnlySpan<float> table, Vector256<int> indices) => Vector256.ConditionalSelect(
        Vector256.LessThan(indices, Vector256.Create(8)).AsSingle(),
        Vector256.ShuffleNative(Vector256.Create(table), indices & Vector256.Create(7)),
        Vector256.ShuffleNative(Vector256.Create(table[4..]), (indices - Vector256.Create(4)) & Vector256.Create(7)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Errors(int from, float cents, in Placement placement, int at) =>
        Vector256.Abs(Vector256.LoadUnsafe(in placement[at]) - Vector256.Create(cents) - Vector256.LoadUnsafe(in justCents[from][at]))
        * Vector256.LoadUnsafe(in pairWeights[from][at]);
}
