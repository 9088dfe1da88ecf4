using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>What the shape of a sinusoid under a Hann window tells about a peak.</summary>
internal static unsafe class HannWindow
{
    /// <summary>For eight peaks, the distance from the bin and the amplitude: three magnitudes give both exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Floats Shift, Floats Amplitude) Interpolate(float* power, int* bins)
    {
        (Floats below, Floats top, Floats above, _) = Lanes.Gather(power - 1, bins);
        (below, top, above) = (Vector256.Sqrt(below), Vector256.Sqrt(top), Vector256.Sqrt(above));
        Floats shift = (above - below) * 2 / (below + top + top + above + Vector256.Create(1e-20f));
        shift = Vector256.ClampNative(shift, Vector256.Create(-0.5f), Vector256.Create(0.5f));
        Floats squared = shift * shift, sinc = VectorMath.Horner(Vector256.Create(-0.1844f), squared, 0.8117f);
        sinc = VectorMath.Horner(VectorMath.Horner(sinc, squared, -1.644934f), squared, 1);
        return (shift, top * (Floats.One - squared) / sinc);
    }

    /// <summary>A neighbour's skirt falls as 1 / (pi d (d^2 - 1)); a real partial stands twice as high.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool StandsOut(float amplitude, float neighbour, float binsAway) =>
        amplitude * float.MaxNative(2, MathF.PI * binsAway * ((binsAway * binsAway) - 1)) >= 2 * neighbour;
}
