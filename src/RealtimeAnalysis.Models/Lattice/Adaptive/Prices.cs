namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>What the solver would pay, in cents of impurity summed over a chord's intervals, to avoid each other fault.</summary>
internal static class Prices
{
    /// <summary>For a held note that is heard to move. Well under one interval a comma off, which is heard more.</summary>
    public const float FirstMove = 4;

    public const float LaterMove = 2;

    /// <summary>For each cent of any move, so that a note stays still when nothing is gained.</summary>
    public const float MovedCent = 0.02f;

    /// <summary>For each square cent that a chord lies from home. Near home, the next chord has room on both sides.</summary>
    public const float ChordDrift = 0.04f;

    /// <summary>The same for one note of a chord, which is about a quarter of it.</summary>
    public const float NoteDrift = ChordDrift / 4;
}
