namespace RealtimeAnalysis.Models.Expectation;

/// <summary>
/// A way to embed tones as the expected count of ordered tuples of different tones (Milne, Sethares, Laney and Sharp, 2011).
/// The tensor itself, which may have billions of cells, is never built.
/// </summary>
/// <param name="Order">From 1 to 4: single pitches, dyads, triads or tetrads.</param>
/// <param name="IsRelative">Whether transposing a tuple leaves it the same.</param>
/// <param name="PeriodCents">The interval at which pitches repeat, or null for none.</param>
/// <param name="SigmaCents">The standard deviation with which each pitch is smoothed; with 0, pitches must be equal to match.</param>
/// <param name="GridCents">Pitches are rounded to this step, from the lowest if the tensor is relative. The paper uses 1; 0 leaves them exact.</param>
/// <remarks>Any thread but an audio thread: it allocates.</remarks>
/// <example>
/// <code>
/// Tone[] tempered = [new(0), new(400), new(700)], just = [new(0), new(386.3), new(702)];
/// double distance = new ExpectationTensor(Order: 2, IsRelative: true).CosineDistance(tempered, just);
/// </code>
/// </example>
public sealed record ExpectationTensor(int Order, bool IsRelative = false, double? PeriodCents = 1200, double SigmaCents = 3, double GridCents = 0)
{
    /// <summary>Unsmoothed pitches this near are equal: files round their cents.</summary>
    internal const double SameCents = 1e-3;

    /// <summary>From 0 for the same content to 1 for nothing in common.</summary>
    /// <exception cref="ArgumentException">There are fewer tones than the order, or so many that the sum would take minutes.</exception>
    public double CosineDistance(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b)
    {
        (a, b) = (Prepare(a), Prepare(b));
        return Math.Clamp(1 - (TensorProduct.Of(this, a, b) / Math.Sqrt(TensorProduct.Of(this, a, a) * TensorProduct.Of(this, b, b))), 0, 1);
    }

    /// <summary>The Lp distance between the tensors, each scaled to a norm of one half, so that it runs from 0 to 1.</summary>
    /// <param name="p">At least 1; it may be infinite.</param>
    /// <exception cref="ArgumentException">There are fewer tones than the order, or so many that the cells would not fit in memory.</exception>
    public double LpDistance(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b, double p)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(p, 1);
        (a, b) = (Prepare(a), Prepare(b));
        Dictionary<TensorCell, double> first = new SparseTensor(this, a).Cells, second = new SparseTensor(this, b).Cells;
        double firstNorm = 2 * Norm.Of(first.Values, p), secondNorm = 2 * Norm.Of(second.Values, p);
        IEnumerable<TensorCell> cells = first.Keys.Concat(second.Keys.Where(cell => !first.ContainsKey(cell)));
        return Norm.Of([.. cells.Select(cell => Math.Abs((first.GetValueOrDefault(cell) / firstNorm) - (second.GetValueOrDefault(cell) / secondNorm)))], p);
    }

    /// <summary>Each tone's first ten harmonics. Their cosine distance at order 1 is the spectral pitch distance.</summary>
    public static Tone[] WithHarmonics(IEnumerable<Tone> tones) =>
        [.. tones.SelectMany(tone => ChordAffinity.HarmonicCents.ToArray().Select(cents => tone with { Cents = tone.Cents + cents }))];

    /// <summary>Into the period from 0, if there is one.</summary>
    internal double Wrap(double cents) => PeriodCents is double period ? cents - (period * Math.Floor(cents / period)) : cents;

    private IReadOnlyList<Tone> Prepare(IReadOnlyList<Tone> tones)
    {
        if (Order is < 1 or > 4 || !(SigmaCents >= 0) || !(PeriodCents is null || PeriodCents >= Math.Max(1, 4 * SigmaCents)))
        {
            throw new ArgumentException("the order must be from 1 to 4, and the period at least a cent and four times the smoothing");
        }

        if (tones.Any(tone => !double.IsFinite(tone.Cents + tone.Weight) || tone.Weight < 0) || tones.Count(tone => tone.Weight > 0) < Order)
        {
            throw new ArgumentException($"order {Order} needs at least {Order} tones of positive weight in each list");
        }

        double origin = IsRelative ? tones.Min(tone => tone.Cents) : 0;
        return GridCents > 0 ? [.. tones.Select(tone => tone with { Cents = GridCents * Math.Round((tone.Cents - origin) / GridCents) })] : tones;
    }
}
