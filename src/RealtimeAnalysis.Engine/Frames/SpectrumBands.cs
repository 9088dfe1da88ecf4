using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>A spectrum for drawing: bands of equal musical width, each from 0 (-100 dB or less) to 255 (full scale).</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[InlineArray(Count)]
[Experimental("RTA001")]
public struct SpectrumBands
{
    /// <summary>How many bands there are.</summary>
    public const int Count = 256;

    /// <summary>Where the first band starts.</summary>
    public const float LowestHertz = 40;

    /// <summary>Where the last band ends.</summary>
    public const float HighestHertz = 16_000;

    /// <summary>From 0 to 255.</summary>
    public const float RangeDecibels = 100;

    private static readonly float BandRatio = MathF.Pow(HighestHertz / LowestHertz, 1f / Count);

    private byte first;

    /// <summary>Gives each band the level of its strongest bin.</summary>
    internal void Measure(ReadOnlySpan<float> power, float hertzPerBin)
    {
        float edge = LowestHertz / hertzPerBin;
        for (int band = 0; band < Count; band++)
        {
            int bin = (int)(edge + 0.5f);
            edge *= BandRatio;
            float strongest = 0;
            for (int end = Math.Min(power.Length, Math.Max(bin + 1, (int)(edge + 0.5f))); bin < end; bin++)
            {
                strongest = float.MaxNative(strongest, power[bin]);
            }

            // A float's bits are its logarithm to within a quarter of a decibel.
            float decibels = ((BitConverter.SingleToInt32Bits(strongest) / 8388608f) - 126.96f) * 3.0103f;
            this[band] = (byte)Math.Clamp(255 * (1 + (decibels / RangeDecibels)), 0, 255);
        }
    }
}
