namespace RealtimeAnalysis.Models.Lattice;

/// <summary>The scales of the TonalityTouch paper.</summary>
internal static class ScalePresets
{
    public static LatticeSet Major => new(new(0, 0), new(2, 0), new(0, 1), new(-1, 0), new(1, 0), new(-1, 1), new(1, 1));

    public static LatticeSet Minor => new(new(0, 0), new(2, 0), new(1, -1), new(-1, 0), new(1, 0), new(0, -1), new(2, -1));

    public static LatticeSet Pentatonic => new(new(0, 0), new(2, 0), new(-1, 0), new(1, 0), new(-2, 0));

    public static LatticeSet Ryukyu => new(new(0, 0), new(0, 1), new(-1, 0), new(1, 0), new(1, 1));

    public static LatticeSet Yo => new(new(0, 0), new(2, 0), new(-1, 0), new(1, 0), new(-1, 1));

    public static LatticeSet In => new(new(0, 0), new(-1, -1), new(-1, 0), new(1, 0), new(0, -1));

    public static LatticeSet TwelveNotes(int primeLimit = 5)
    {
        LatticeSet set = default;
        for (int semitones = 0; semitones < 12; semitones++)
        {
            set.Add(JustIntervals.Of(semitones, primeLimit));
        }

        return set;
    }
}
