using System.Numerics;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>
/// Finds the partials in a Hann-windowed power spectrum. Roughness weighs amplitude to the power 0.1,
/// so a peak of noise or leakage counts nearly as much as a note: what is left out decides the result.
/// </summary>
internal sealed unsafe class PeakPicker(int mostBins, NativeArena arena)
{
    /// <summary>Past this, the strongest are kept.</summary>
    public const int MostPeaks = 100;

    /// <summary>The spectrum must be readable this far past its last bin.</summary>
    public const int SpectrumPadding = 72;

    private const int LowestBin = 2;
    private const float LowestHertz = 20;
    private const float HighestHertz = 20_000;
    private const float PowerUnderStrongest = 1e-6f;

    // -90 dB full scale: above the loudest bins of 16-bit dither.
    private const float GatePower = 1e-9f;

    private readonly int* bins = arena.Allocate<int>((mostBins / 2) + 16);
    private readonly float* levels = arena.Allocate<float>((mostBins / 2) + 16);

    public Partials Peaks { get; } = new(MostPeaks, arena);

    public void Pick(float* power, int binCount, float hertzPerBin)
    {
        int first = Math.Max(LowestBin, (int)(LowestHertz / hertzPerBin));
        int end = Math.Min(binCount - 2, (int)(HighestHertz / hertzPerBin));
        float strongest = Strongest(power + first, end - first);
        float floor = MathF.Max(GatePower, strongest * PowerUnderStrongest);
        int count = strongest > floor ? FindMaxima(power, first, end, floor) : 0;
        if (count > MostPeaks)
        {
            count = KeepAbove(count, LevelThatFewExceed(count, floor, strongest));
        }

        Interpolate(power, count);
        Peaks.Seal(DropLeakage(count, hertzPerBin));
    }

    private static float Strongest(float* power, int count)
    {
        Floats most = Floats.Zero;
        int at = 0;
        for (; at + 16 <= count; at += 16)
        {
            most = Vector256.MaxNative(most, Vector256.MaxNative(Vector256.Load(power + at), Vector256.Load(power + at + 8)));
        }

        float strongest = 0;
        for (; at < count; at++)
        {
            strongest = float.MaxNative(strongest, power[at]);
        }

        for (int lane = 0; lane < 8; lane++)
        {
            strongest = float.MaxNative(strongest, most[lane]);
        }

        return strongest;
    }

    private int FindMaxima(float* power, int first, int end, float floor)
    {
        int count = 0;
        for (int start = first; start < end; start += 64)
        {
            // Sixty-four bins a turn keep mispredicted branches rare.
            ulong maxima = 0;
            for (int lane = 0; lane < 64; lane += 8)
            {
                float* at = power + start + lane;
                Floats here = Vector256.Load(at);
                Floats isPeak = Vector256.GreaterThan(here, Vector256.MaxNative(Vector256.Load(at - 1), Vector256.Create(floor)))
                    & Vector256.GreaterThanOrEqual(here, Vector256.Load(at + 1));
                maxima |= (ulong)isPeak.ExtractMostSignificantBits() << lane;
            }

            maxima &= ulong.MaxValue >> Math.Max(0, start + 64 - end);
            for (; maxima != 0; maxima &= maxima - 1)
            {
                int bin = start + BitOperations.TrailingZeroCount(maxima);
                bins[count] = bin;
                levels[count++] = power[bin];
            }
        }

        return count;
    }

    /// <summary>Bisects on the bits of the level, which sort as the levels do: at most 31 vectorised counts.</summary>
    private float LevelThatFewExceed(int count, float floor, float strongest)
    {
        Floats.Zero.Store(levels + count);
        int tooLow = BitConverter.SingleToInt32Bits(floor), enough = BitConverter.SingleToInt32Bits(strongest);
        while (enough - tooLow > 1)
        {
            int middle = tooLow + ((enough - tooLow) / 2);
            Vector256<int> above = Vector256<int>.Zero;
            for (int at = 0; at < count; at += 8)
            {
                above -= Vector256.GreaterThan(Vector256.Load((int*)levels + at), Vector256.Create(middle));
            }

            int exceeding = Vector256.Sum(above);
            if (exceeding == MostPeaks)
            {
                return BitConverter.Int32BitsToSingle(middle);
            }

            (tooLow, enough) = exceeding > MostPeaks ? (middle, enough) : (tooLow, middle);
        }

        return BitConverter.Int32BitsToSingle(enough);
    }

    private int KeepAbove(int count, float level)
    {
        int kept = 0;
        for (int at = 0; at < count; at++)
        {
            bins[kept] = bins[at];
            kept += levels[at] > level ? 1 : 0;
        }

        return kept;
    }

    /// <summary>Three magnitudes give a sinusoid's place and height exactly under a Hann window. Leaves places in bins.</summary>
    private void Interpolate(float* power, int count)
    {
        Vector256.Create(LowestBin).Store(bins + count);
        for (int at = 0; at < count; at += 8)
        {
            Floats below = Magnitudes(power - 1, bins + at), top = Magnitudes(power, bins + at), above = Magnitudes(power + 1, bins + at);
            Floats shift = (above - below) * 2 / (below + top + top + above + Vector256.Create(1e-20f));
            shift = Vector256.ClampNative(shift, Vector256.Create(-0.5f), Vector256.Create(0.5f));
            Floats squared = shift * shift;
            Floats sinc = VectorMath.Horner(VectorMath.Horner(VectorMath.Horner(Vector256.Create(-0.1844f), squared, 0.8117f), squared, -1.644934f), squared, 1);
            (Vector256.ConvertToSingle(Vector256.Load(bins + at)) + shift).Store(Peaks.Hertz + at);
            (top * (Floats.One - squared) / sinc).Store(Peaks.Amplitude + at);
        }
    }

    private static Floats Magnitudes(float* power, int* at) => Vector256.Sqrt(Vector256.Create(
        power[at[0]], power[at[1]], power[at[2]], power[at[3]], power[at[4]], power[at[5]], power[at[6]], power[at[7]]));

    /// <summary>Where the skirts of two partials cancel, a false maximum rises beside the null. Also turns bins into hertz.</summary>
    private int DropLeakage(int count, float hertzPerBin)
    {
        Peaks.Seal(count);
        float* place = Peaks.Hertz, amplitude = Peaks.Amplitude;
        float placeBefore = -1e9f, amplitudeBefore = 0;
        int kept = 0;
        for (int at = 0; at < count; at++)
        {
            float here = place[at], height = amplitude[at];
            bool isReal = StandsOut(height, amplitudeBefore, here - placeBefore) & StandsOut(height, amplitude[at + 1], place[at + 1] - here);
            (placeBefore, amplitudeBefore) = (here, height);
            (place[kept], amplitude[kept]) = (here * hertzPerBin, height);
            kept += isReal ? 1 : 0;
        }

        return kept;
    }

    /// <summary>A Hann window's skirt falls as 1 / (pi d (d^2 - 1)); a real partial stands twice as high.</summary>
    private static bool StandsOut(float height, float neighbour, float binsAway) =>
        height * float.MaxNative(2, MathF.PI * binsAway * ((binsAway * binsAway) - 1)) >= 2 * neighbour;
}
