namespace RealtimeAnalysis.Models.Lattice;

/// <summary>Which lattice step each tempered interval stands for, under each prime limit.</summary>
internal static class JustIntervals
{
    public const float SyntonicCommaCents = 21.506f;

    /// <summary>Unisons, thirds, fourths, fifths and sixths: the intervals whose beating the ear judges.</summary>
    private const int Consonances = 0b0011_1011_1001;

    public static bool IsConsonant(int semitones) => ((Consonances >> semitones) & 1) != 0;

    /// <summary>The semitones from one key or pitch class up to another, within the octave.</summary>
    public static int Between(int from, int to) => (to - from + 132) % 12;

    /// <summary>The twelve-note table of the TonalityTouch paper; other limits replace the entries that they have a better ratio for.</summary>
    public static LatticePoint Of(int semitones, int primeLimit) => (semitones, primeLimit) switch
    {
        (_, 3) => new((((semitones * 7) + 5) % 12) - 5, 0),
        (8, >= 13) => new(0, 0, 0, 0, 1),
        (6, >= 11) => new(0, 0, 0, 1),
        (6, >= 7) => new(0, -1, 1),
        (10, >= 7) => new(0, 0, 1),
        (1, _) => new(-1, -1),
        (2, _) => new(2, 0),
        (3, _) => new(1, -1),
        (4, _) => new(0, 1),
        (5, _) => new(-1, 0),
        (6, _) => new(-2, -1),
        (7, _) => new(1, 0),
        (8, _) => new(0, -1),
        (9, _) => new(-1, 1),
        (10, _) => new(2, -1),
        (11, _) => new(1, 1),
        _ => default,
    };

    /// <summary>A dissonance's second spelling, such as 10/9 beside 9/8. A consonance has only its first.</summary>
    public static LatticePoint OtherOf(int semitones, int primeLimit) => (semitones, primeLimit) switch
    {
        (6, 3) => new(-6, 0),
        (_, 3) => Of(semitones, 3),
        (1, _) => new(-1, 2),
        (2, _) => new(-2, 1),
        (6, _) => new(2, 1),
        (10, _) => new(-2, 0),
        (11, _) => new(1, -2),
        _ => Of(semitones, 5),
    };

    /// <summary>
    /// The root of which a chord's notes are the odd harmonics within the limit, or -1. The chord must hold the fifth and seventh
    /// harmonics: that tritone tells a dominant, 4:5:6:7, from a chord that the 5-limit tunes well.
    /// </summary>
    public static int HarmonicRoot(int pitchClasses, int primeLimit)
    {
        const int Tritone = (1 << 4) | (1 << 10);
        if (primeLimit < 7)
        {
            return -1;
        }

        int harmonics = Tritone | 1 | (1 << 2) | (1 << 7) | (primeLimit >= 11 ? 1 << 6 : 0) | (primeLimit >= 13 ? 1 << 8 : 0);
        int rootless = -1;
        for (int root = 0; root < 12; root++)
        {
            int aboveRoot = Transpose(pitchClasses, 12 - root);
            if ((aboveRoot & Tritone) == Tritone && (aboveRoot & ~harmonics) == 0)
            {
                if ((aboveRoot & 1) != 0)
                {
                    return root;
                }

                // Without the root, only a diminished or half-diminished chord is heard this way.
                rootless = (aboveRoot & ~(Tritone | (1 << 2) | (1 << 7))) == 0 ? root : rootless;
            }
        }

        return rootless;
    }

    /// <summary>Moves a set of pitch classes, one bit each, up by 0 to 12 semitones.</summary>
    public static int Transpose(int pitchClasses, int semitones) => ((pitchClasses << semitones) | (pitchClasses >> (12 - semitones))) & 0xFFF;
}
