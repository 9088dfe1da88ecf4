namespace RealtimeAnalysis.Models.Expectation;

/// <summary>How far voices move from one chord to another.</summary>
/// <remarks>Any thread but an audio thread: it allocates.</remarks>
public static class VoiceLeading
{
    /// <summary>The Lp norm, in cents, of the moves from each tone to the one at its place in the other list, weighted by the product of their weights.</summary>
    /// <param name="p">1 adds the moves, 2 is Euclidean, and infinity gives the largest.</param>
    /// <param name="periodCents">With a period, a voice takes the shorter way round.</param>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public static double Distance(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b, double p = 1, double? periodCents = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(p, 1);
        if (a.Count != b.Count)
        {
            throw new ArgumentException($"voice leading needs as many tones in each list, not {a.Count} and {b.Count}");
        }

        return Norm.Of([.. a.Zip(b, Move)], p);

        double Move(Tone from, Tone to) => from.Weight * to.Weight == 0 ? 0
            : Math.Pow(from.Weight * to.Weight, 1 / p) * Math.Abs(periodCents is double period ? Math.IEEERemainder(to.Cents - from.Cents, period) : to.Cents - from.Cents);
    }
}
