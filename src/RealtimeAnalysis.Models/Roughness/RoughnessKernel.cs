using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Roughness;

/// <summary>Sums <see cref="Vassilakis.Pair"/> eight pairs at a time.</summary>
internal static unsafe class RoughnessKernel
{
    // A pair this far apart has under a ten-thousandth of the roughness of one at the worst distance.
    private const float NegligibleBands = 3.2f;

    // Keeps the powers of the decay clear of subnormal numbers, which are slow.
    private const float FarthestBands = 9;

    private const float Log2OfE = 1.44269504f;

    [SkipLocalsInit]
    public static float Total(Partials partials)
    {
        int count = partials.Count;
        float* hertz = partials.Hertz, amplitude = partials.Amplitude;
        float* logAmplitude = stackalloc float[Partials.Most + (2 * Partials.Padding)];
        for (int at = 0; at < count; at += 8)
        {
            VectorMath.Log2(Vector256.Load(amplitude + at)).Store(logAmplitude + at);
        }

        Floats.Zero.Store(logAmplitude + count);
        Floats sum = Floats.Zero;
        for (int lower = 0; lower < count - 1; lower++)
        {
            float bandsPerHertz = (float)Vassilakis.BandsPerHertz(hertz[lower]);
            int upper = lower + 1;
            do
            {
                Floats bands = (Vector256.Load(hertz + upper) - Vector256.Create(hertz[lower])) * bandsPerHertz;
                Floats pairs = Pairs(bands, Vector256.Create(amplitude[lower]), Vector256.Create(logAmplitude[lower]), Vector256.Load(amplitude + upper), Vector256.Load(logAmplitude + upper));
                sum += pairs & Present(count - upper);
                upper += 8;
            }
            while (upper < count && (hertz[upper] - hertz[lower]) * bandsPerHertz < NegligibleBands);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>The roughness that one more sinusoid would add to the partials.</summary>
    public static float Against(Partials partials, float hertz, float amplitude)
    {
        Floats own = Vector256.Create(amplitude), ownLog = VectorMath.Log2(own), sum = Floats.Zero;
        float reach = NegligibleBands / (float)Vassilakis.BandsPerHertz(hertz);
        for (int at = 0; at < partials.Count && partials.Hertz[at] < hertz + reach; at += 8)
        {
            if (partials.Hertz[at + 7] > hertz - reach)
            {
                Floats theirs = Vector256.Load(partials.Hertz + at), lower = Vector256.MinNative(theirs, Vector256.Create(hertz));
                Floats bandHertz = (lower * (float)Vassilakis.BandSlope) + Vector256.Create((float)Vassilakis.BandHertzAtZero);
                Floats bands = Vector256.Abs(theirs - Vector256.Create(hertz)) / bandHertz;
                Floats others = Vector256.Load(partials.Amplitude + at);
                sum += Pairs(bands, own, ownLog, others, VectorMath.Log2(others)) & Present(partials.Count - at);
            }
        }

        return Vector256.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Present(int count) => Vector256.LessThan(VectorMath.LaneIndices, Vector256.Create(count)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Pairs(Floats bands, Floats first, Floats firstLog, Floats second, Floats secondLog)
    {
        Floats logFluctuation = Floats.One + Vector256.MinNative(firstLog, secondLog) - VectorMath.Log2(first + second);
        Floats logWeight = ((firstLog + secondLog) * (float)Vassilakis.LoudnessExponent) + (logFluctuation * (float)Vassilakis.FluctuationExponent) - Floats.One;

        // The two decays are the 14th and 23rd powers of one exponential.
        Floats u = VectorMath.Exp2(Vector256.MinNative(bands, Vector256.Create(FarthestBands)) * (-0.25f * Log2OfE));
        Floats u2 = u * u, u4 = u2 * u2, u8 = u4 * u4;
        return VectorMath.Exp2(logWeight) * (u8 * u4 * u2) * (Floats.One - (u8 * u));
    }
}
