using System.Numerics;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>The audible local maxima of a power spectrum, from the lowest bin up.</summary>
internal sealed unsafe class LocalMaxima(int mostBins, NativeArena arena)
{
    /// <summary>Past this, <see cref="KeepStrongest"/> drops the weakest.</summary>
    public const int Most = 100;

    public const float HighestHertz = 20_000;

    private const int LowestBin = 2;
    private const float LowestHertz = 20;
    private const float PowerUnderStrongest = 1e-6f;

    // -90 dB full scale: above the loudest bins of 16-bit dither.
    private const float GatePower = 1e-9f;

    private readonly int* bins = arena.Allocate<int>((mostBins / 2) + 32) + 8;
    private readonly float* levels = arena.Allocate<float>((mostBins / 2) + 16);
    private float strongest;

    /// <summary>Readable one place before the first. After <see cref="KeepStrongest"/>, nine harmless bins follow the last.</summary>
    public int* Bins => bins;

    public float* Levels => levels;

    /// <summary>May be lowered, once the bins and levels that stay have been moved to the front.</summary>
    public int Count { get; set; }

    /// <summary>The power that a maximum had to pass: 60 dB under the strongest, or the gate.</summary>
    public float LeastPower { get; private set; }

    public static int FirstBin(float hertzPerBin) => Math.Max(LowestBin, (int)(LowestHertz / hertzPerBin));

    /// <param name="noise">If given, a maximum must also stand <paramref name="overNoise"/> times as high as its bin of this.</param>
    public void Find(float* power, int binCount, float hertzPerBin, float* noise = null, float overNoise = 1)
    {
        int first = FirstBin(hertzPerBin), end = Math.Min(binCount - 2, (int)(HighestHertz / hertzPerBin));
        strongest = Strongest(power + first, end - first);
        LeastPower = MathF.Max(GatePower, strongest * PowerUnderStrongest);
        Count = strongest > LeastPower ? FindMaxima(power, first, end, noise, overNoise) : 0;
    }

    public void KeepStrongest()
    {
        if (Count > Most)
        {
            Count = KeepAbove(Count, LevelThatFewExceed(Count, LeastPower));
        }

        new Span<int>(bins + Count, 9).Fill(LowestBin);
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

    private int FindMaxima(float* power, int first, int end, float* noise, float overNoise)
    {
        Floats floor = Vector256.Create(LeastPower);
        int count = 0;
        for (int start = first; start < end; start += 64)
        {
            // Sixty-four bins a turn keep mispredicted branches rare.
            ulong maxima = 0;
            for (int lane = 0; lane < 64; lane += 8)
            {
                float* at = power + start + lane;
                Floats here = Vector256.Load(at), least = floor;
                least = noise is null ? least : Vector256.MaxNative(least, Vector256.Load(noise + start + lane) * overNoise);
                Floats isPeak = Vector256.GreaterThan(here, Vector256.MaxNative(Vector256.Load(at - 1), least))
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
    private float LevelThatFewExceed(int count, float floor)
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
            if (exceeding == Most)
            {
                return BitConverter.Int32BitsToSingle(middle);
            }

            (tooLow, enough) = exceeding > Most ? (middle, enough) : (tooLow, middle);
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
}
