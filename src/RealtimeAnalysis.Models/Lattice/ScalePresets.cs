using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Models.Lattice;

/// <summary>The scales of the TonalityTouch paper.</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
[Experimental("RTA001")]
public static class ScalePresets
{
    /// <summary>1, 9/8, 5/4, 4/3, 3/2, 5/3 and 15/8.</summary>
    public static LatticeSet Major => new(new(0, 0), new(2, 0), new(0, 1), new(-1, 0), new(1, 0), new(-1, 1), new(1, 1));

    /// <summary>1, 9/8, 6/5, 4/3, 3/2, 8/5 and 9/5.</summary>
    public static LatticeSet Minor => new(new(0, 0), new(2, 0), new(1, -1), new(-1, 0), new(1, 0), new(0, -1), new(2, -1));

    /// <summary>1, 9/8, 4/3, 3/2 and 16/9.</summary>
    public static LatticeSet Pentatonic => new(new(0, 0), new(2, 0), new(-1, 0), new(1, 0), new(-2, 0));

    /// <summary>1, 5/4, 4/3, 3/2 and 15/8.</summary>
    public static LatticeSet Ryukyu => new(new(0, 0), new(0, 1), new(-1, 0), new(1, 0), new(1, 1));

    /// <summary>1, 9/8, 4/3, 3/2 and 5/3.</summary>
    public static LatticeSet Yo => new(new(0, 0), new(2, 0), new(-1, 0), new(1, 0), new(-1, 1));

    /// <summary>1, 16/15, 4/3, 3/2 and 8/5.</summary>
    public static LatticeSet In => new(new(0, 0), new(-1, -1), new(-1, 0), new(1, 0), new(0, -1));

    /// <summary>A prime limit's own interval for each semitone.</summary>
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
