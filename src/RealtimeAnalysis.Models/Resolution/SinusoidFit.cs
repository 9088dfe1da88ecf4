using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>
/// Turns the poles of eight peaks into sinusoids. Least squares gives each pole's weight in each bin at the middle frame. A pole
/// tells a frequency only to a multiple of four bins, so the weights' shape, which must be the Hann window's, settles the rest.
/// </summary>
internal sealed unsafe class SinusoidFit(NativeArena arena)
{
    private const int Frames = SpectrumHistory.Frames, Most = PoleFinder.MostPoles;

    // Leakage from a partial further off has another shape, and is left to that partial's own peak.
    private const float LeastShapeMatch = 0.8f, FarthestBins = 2.75f;

    // In power, from one frame to the next: about 80 dB a second.
    private const float MostGrowth = 1.5f;

    private readonly ComplexLanes* waves = arena.Allocate<ComplexLanes>(Most * Frames);
    private readonly ComplexLanes* weights = arena.Allocate<ComplexLanes>(Most * 2 * PeakSeries.Bins);
    private readonly ComplexLanes* factor = arena.Allocate<ComplexLanes>(Most * Most);

    // For each sinusoid, its phase and level in the two channels, of length 1 together.
    private readonly ComplexLanes* inChannels = arena.Allocate<ComplexLanes>(2 * Most);
    private readonly Floats* inverseLengths = arena.Allocate<Floats>(Most);

    /// <summary>Each sinusoid's distance from its peak's bin, in bins.</summary>
    public Floats* Offsets { get; } = arena.Allocate<Floats>(Most);

    /// <summary>Zero for one that is absent, dies or swells too fast for a note, or has the wrong shape.</summary>
    public Floats* Amplitudes { get; } = arena.Allocate<Floats>(Most);

    /// <summary>The energy that the sinusoids leave unexplained.</summary>
    public Floats Residual { get; private set; }

    public void Fit(PeakSeries series, PoleFinder poles)
    {
        Residual = series.Energy;
        for (int pole = 0; pole < poles.Count; pole++)
        {
            Floats power = poles.Poles[pole].Power;

            // A pole far off the unit circle would overflow its powers.
            Floats isUsable = poles.Present[pole] & Vector256.GreaterThan(power, Vector256.Create(0.05f)) & Vector256.LessThan(power, Vector256.Create(20f));
            Unroll(ComplexLanes.Select(isUsable, poles.Poles[pole], new(Floats.One, Floats.Zero)), isUsable, waves + (pole * Frames));
            Project(series, pole);
        }

        SubstituteBack(series.Count, poles.Count);
        for (int pole = 0; pole < Most; pole++)
        {
            (Offsets[pole], Amplitudes[pole]) = pole < poles.Count ? Place(series, pole, poles.Poles[pole]) : default;
        }
    }

    /// <summary>
    /// The share of their swing that two sinusoids give the power of both channels together: 1 in mono, and 0 if each has a channel
    /// to itself or their beats are in opposite phase.
    /// </summary>
    public Floats Coherence(int first, int second)
    {
        ComplexLanes* a = inChannels + (2 * first), b = inChannels + (2 * second);
        return Vector256.Sqrt(default(ComplexLanes).PlusOverlap(a[0], b[0]).PlusOverlap(a[1], b[1]).Power);
    }

    /// <summary>The pole's powers, 1 at the middle frame.</summary>
    private static void Unroll(ComplexLanes pole, Floats isUsable, ComplexLanes* wave)
    {
        const int Middle = SpectrumHistory.Middle;
        ComplexLanes inverse = pole.Conjugate * (Floats.One / pole.Power), later = new(Floats.One & isUsable, Floats.Zero), earlier = later;
        wave[Middle] = later;
        for (int step = 1; step <= Middle; step++)
        {
            wave[Middle + step] = later *= pole;
            wave[Middle - step] = earlier *= inverse;
        }
    }

    /// <summary>One row of the normal equations, eliminated against the rows before it (an L D L* factorisation).</summary>
    private void Project(PeakSeries series, int pole)
    {
        nint count = series.Count;
        ComplexLanes* wave = waves + (pole * Frames), weight = weights + (pole * count), row = factor + (pole * Most);
        for (nint first = 0; first < count; first += PeakSeries.Bins)
        {
            ComplexLanes below = default, top = default, above = default;
            ComplexLanes* values = series.Values + first;
            for (int frame = 0; frame < Frames; frame++, values += count)
            {
                ComplexLanes turn = wave[frame];
                below = below.PlusOverlap(values[0], turn);
                top = top.PlusOverlap(values[1], turn);
                above = above.PlusOverlap(values[2], turn);
            }

            weight[first] = below;
            weight[first + 1] = top;
            weight[first + 2] = above;
        }

        Floats whole = Vector256.Create(1e-6f);
        for (int frame = 0; frame < Frames; frame++)
        {
            whole += wave[frame].Power;
        }

        Floats length = whole;
        for (int other = 0; other < pole; other++)
        {
            ComplexLanes overlap = Overlap(waves + (other * Frames), wave);
            for (int earlier = 0; earlier < other; earlier++)
            {
                overlap = overlap.MinusOverlap(row[earlier] * inverseLengths[earlier], factor[(other * Most) + earlier]);
            }

            row[other] = overlap;
            ComplexLanes share = overlap * inverseLengths[other];
            length -= overlap.Power * inverseLengths[other];
            for (nint at = 0; at < count; at++)
            {
                weight[at] = weight[at].MinusProduct(share, weights[(other * count) + at]);
            }
        }

        // A wave that rounding cannot tell from the others gets no weight.
        inverseLengths[pole] = (Floats.One / Vector256.MaxNative(length, whole * 1e-4f)) & Vector256.GreaterThan(length, whole * 1e-4f);
        Floats explained = Floats.Zero;
        for (nint at = 0; at < count; at++)
        {
            explained += weight[at].Power;
        }

        Residual -= explained * inverseLengths[pole];
    }

    private void SubstituteBack(nint count, int poles)
    {
        for (int pole = poles - 1; pole >= 0; pole--)
        {
            for (nint at = 0; at < count; at++)
            {
                ComplexLanes weight = weights[(pole * count) + at];
                for (int later = pole + 1; later < poles; later++)
                {
                    weight = weight.MinusOverlap(weights[(later * count) + at], factor[(later * Most) + pole]);
                }

                weights[(pole * count) + at] = weight * inverseLengths[pole];
            }
        }
    }

    private (Floats Offset, Floats Amplitude) Place(PeakSeries series, int index, ComplexLanes pole)
    {
        int count = series.Count;
        ComplexLanes* weight = weights + (index * count);
        Floats near = VectorMath.QuarterTurns(pole) - series.QuarterTurns;
        near -= Vector256.Round(near * 0.25f) * 4;
        Floats far = near - (Vector256.Create(4f) | (near & Vector256.Create(-0f)));
        Match nearMatch = new(near, weight, count), farMatch = new(far, weight, count);
        Floats isFar = Vector256.GreaterThan(farMatch.Fit, nearMatch.Fit), fit = Vector256.MaxNative(farMatch.Fit, nearMatch.Fit), whole = Floats.Zero;
        Floats offset = Vector256.ConditionalSelect(isFar, far, near), size = Vector256.ConditionalSelect(isFar, farMatch.Size, nearMatch.Size);
        Floats scale = Floats.One / Vector256.Sqrt((fit * size) + Vector256.Create(1e-30f));
        inChannels[2 * index] = ComplexLanes.Select(isFar, farMatch.Left, nearMatch.Left) * scale;
        inChannels[(2 * index) + 1] = ComplexLanes.Select(isFar, farMatch.Right, nearMatch.Right) * scale;
        for (int at = 0; at < count; at++)
        {
            whole += weight[at].Power;
        }

        Floats isNote = Vector256.GreaterThan(fit, whole * LeastShapeMatch) & Vector256.LessThan(Vector256.Abs(offset), Vector256.Create(FarthestBins))
            & Vector256.GreaterThan(pole.Power, Vector256.Create(1 / MostGrowth)) & Vector256.LessThan(pole.Power, Vector256.Create(MostGrowth));
        offset &= isNote;
        return (offset, (Vector256.Sqrt(fit * ((float)PeakSeries.Bins / count) / size) / CommonFactor(offset)) & isNote);
    }

    /// <summary>The factor that is common to the three bins is 1 / (gamma(3 + d) gamma(3 - d)): here two terms of its product, and a series for the rest.</summary>
    private static Floats CommonFactor(Floats offset)
    {
        Floats squared = offset * offset;
        Floats rest = VectorMath.Horner(VectorMath.Horner(VectorMath.Horner(Vector256.Create(-0.00100f), squared, 0.02196f), squared, -0.22061f), squared, 1);
        return (Vector256.Create(9f) - squared) * (Vector256.Create(16f) - squared) * rest * (1 / 576f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Overlap(ComplexLanes* a, ComplexLanes* b)
    {
        ComplexLanes even = default(ComplexLanes).PlusOverlap(a[0], b[0]), odd = default;
        for (int frame = 1; frame < Frames; frame += 2)
        {
            odd = odd.PlusOverlap(a[frame], b[frame]);
            even = even.PlusOverlap(a[frame + 1], b[frame + 1]);
        }

        return even + odd;
    }

    /// <summary>At an offset d, a Hann window gives the three bins (d - 1)(d - 2), d^2 - 4 and (d + 1)(d + 2), times a common factor.</summary>
    private readonly struct Match
    {
        /// <summary>How much of that shape the weights of each channel hold.</summary>
        public readonly ComplexLanes Left, Right;

        /// <summary>The power of the shape, and that of the weights along it.</summary>
        public readonly Floats Size, Fit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Match(Floats offset, ComplexLanes* weight, int count)
        {
            Floats squared = offset * offset, even = squared + Vector256.Create(2f), odd = offset * 3;
            Floats below = even - odd, top = squared - Vector256.Create(4f), above = even + odd;
            Left = (weight[0] * below) + (weight[1] * top) + (weight[2] * above);
            Right = count == PeakSeries.Bins ? default : (weight[3] * below) + (weight[4] * top) + (weight[5] * above);
            Size = (below * below) + (top * top) + (above * above);
            Fit = (Left.Power + Right.Power) / Size;
        }
    }
}
