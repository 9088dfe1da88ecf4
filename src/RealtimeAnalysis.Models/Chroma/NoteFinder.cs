using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Chroma;

/// <summary>
/// Tells notes from overtones. The partials are gathered by semitone, and the keys are taken from the bass up. A key keeps what the
/// notes below it do not explain as their harmonics, and gains from its own second and third, since a fundamental is often weak.
/// Keys that come near the strongest count as sounding. The weights were fitted to scores played on eighteen instruments.
/// </summary>
internal static unsafe class NoteFinder
{
    /// <summary>E1, a double bass's lowest.</summary>
    public const int LowestKey = 28;

    public const int Keys = 72;

    // The tenth harmonic lies this many semitones up.
    private const int Reach = 40;

    // The share of a note that its harmonics are taken to have. The third is judged by its neighbours, the second and the fourth.
    private const float Second = 0.25f, Fifth = 0.3f, SeventhToTenth = 0.15f, MostThird = 0.3f, ThirdOfNeighbours = 0.35f;

    // Harmonics alone make no note: they add at most this many times what the key itself holds.
    private const float MostSupport = 3.5f, ThirdSupport = 0.7f;

    // Above F3, each key is a little likelier to be an overtone.
    private const float LastTrustedKey = 53, DoubtPerKey = 0.0103f;

    // Of the strongest note: where a note starts to count, and where it counts in full.
    private const float Faint = 0.38f, Clear = 0.7f;

    /// <summary>Gives each pitch class, C first, the number of its notes that sound, and returns their keys as bits.</summary>
    [SkipLocalsInit]
    public static UInt128 Find(Partials partials, float concertHertz, Span<float> pitchClasses)
    {
        float* levels = stackalloc float[Keys + (3 * 8) + 8], notes = stackalloc float[Reach + Keys];
        levels += 8;
        notes += Reach;
        Gather(partials, concertHertz, levels);
        new Span<float>(notes - Reach, Reach).Clear();
        Floats most = Vector256.Create(1e-20f);
        float* weighed = stackalloc float[Keys];
        for (int key = 0; key < Keys; key += 8)
        {
            float* level = levels + key, note = notes + key;
            Floats third = Vector256.MinNative(At(note, -19) * MostThird, (At(level, -7) + At(level, 5)) * ThirdOfNeighbours);
            Floats high = At(note, -34) + At(note, -36) + At(note, -38) + At(note, -Reach);
            Floats explained = (At(note, -12) * Second) + third + (At(note, -28) * Fifth) + (high * SeventhToTenth);
            Floats own = Vector256.MaxNative(At(level, 0) - explained, Floats.Zero);
            Floats found = own + Vector256.MinNative(own * MostSupport, At(level, 12) + (At(level, 19) * ThirdSupport));
            found.Store(note);
            Floats above = Vector256.CreateSequence(LowestKey + key - LastTrustedKey, 1);
            found *= Floats.One - (Vector256.MaxNative(above, Floats.Zero) * DoubtPerKey);
            found.Store(weighed + key);
            most = Vector256.MaxNative(most, found);
        }

        return Count(weighed, most, pitchClasses);
    }

    /// <summary>Fills the keys, and two octaves above and a fifth below them, with the square roots of their amplitudes.</summary>
    private static void Gather(Partials partials, float concertHertz, float* levels)
    {
        const int End = Keys + (3 * 8);
        new Span<float>(levels - 8, End + 8).Clear();
        int* keys = stackalloc int[8];
        for (int first = 0; first < partials.Count; first += 8)
        {
            Floats octaves = VectorMath.Log2(Vector256.Load(partials.Hertz + first) * (1 / concertHertz));
            Vector256<int> nearest = Vector256.ConvertToInt32Native(Vector256.Round(octaves * 12)) + Vector256.Create(Pitch.ConcertKey - LowestKey);

            // The two end places take whatever lies beyond them, and are never read.
            Vector256.Clamp(nearest, Vector256.Create(-8), Vector256.Create(End - 1)).Store(keys);
            for (int lane = 0; lane < 8 && first + lane < partials.Count; lane++)
            {
                levels[keys[lane]] += partials.Amplitude[first + lane] * partials.Amplitude[first + lane];
            }
        }

        for (int key = -8; key < End; key += 8)
        {
            Vector256.Sqrt(Vector256.Sqrt(Vector256.Load(levels + key))).Store(levels + key);
        }
    }

    private static UInt128 Count(float* weighed, Floats most, Span<float> pitchClasses)
    {
        float strongest = 0;
        for (int lane = 0; lane < 8; lane++)
        {
            strongest = float.MaxNative(strongest, most[lane]);
        }

        UInt128 keys = 0;
        for (int key = 0; key < Keys; key += 8)
        {
            Floats share = ((Vector256.Load(weighed + key) * (1 / strongest)) - Vector256.Create(Faint)) * (1 / (Clear - Faint));
            Vector256.ClampNative(share, Floats.Zero, Floats.One).Store(weighed + key);
            keys |= (UInt128)Vector256.GreaterThan(share, Floats.Zero).ExtractMostSignificantBits() << (LowestKey + key);
        }

        for (int key = 0; key < 12; key++)
        {
            float* octaves = weighed + key;
            pitchClasses[(LowestKey + key) % 12] = octaves[0] + octaves[12] + octaves[24] + octaves[36] + octaves[48] + octaves[60];
        }

        return keys;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats At(float* keys, int semitones) => Vector256.Load(keys + semitones);
}
