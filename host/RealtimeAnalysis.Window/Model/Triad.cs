namespace RealtimeAnalysis.Window.Model;

/// <summary>A major or minor triad: one face of the Tonnetz.</summary>
internal readonly record struct Triad(int Root, bool IsMinor)
{
    // An overtone alone seldom reaches this share of the strongest pitch class.
    private const double Audible = 0.3;

    public int Third => (Root + (IsMinor ? 3 : 4)) % 12;

    public int Fifth => (Root + 7) % 12;

    /// <summary>The triad whose weakest note is strongest, if all three can be heard.</summary>
    public static Triad? Strongest(ReadOnlySpan<float> strengths)
    {
        Triad? best = null;
        double bestStrength = Audible;
        for (int index = 0; index < 24; index++)
        {
            var triad = new Triad(index / 2, index % 2 == 1);
            double strength = Math.Min(strengths[triad.Root], Math.Min(strengths[triad.Third], strengths[triad.Fifth]));
            if (strength > bestStrength)
            {
                (best, bestStrength) = (triad, strength);
            }
        }

        return best;
    }

    public override string ToString() => $"{NoteNames.Of(Root)} {(IsMinor ? "minor" : "major")}";
}
