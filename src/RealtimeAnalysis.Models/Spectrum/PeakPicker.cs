using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>
/// Takes the peaks of one Hann-windowed power spectrum for its partials, as the paper does. Roughness weighs amplitude to the
/// power 0.1, so a peak of noise or leakage counts nearly as much as a note: what is left out decides the result.
/// </summary>
internal sealed unsafe class PeakPicker(int mostBins, NativeArena arena)
{
    /// <summary>The spectrum must be readable this far past its last bin.</summary>
    public const int SpectrumPadding = 72;

    private readonly LocalMaxima maxima = new(mostBins, arena);

    public Partials Peaks { get; } = new(LocalMaxima.Most, arena);

    public void Pick(float* power, int binCount, float hertzPerBin)
    {
        maxima.Find(power, binCount, hertzPerBin);
        maxima.KeepStrongest();
        for (int at = 0; at < maxima.Count; at += 8)
        {
            (Floats shift, Floats amplitude) = HannWindow.Interpolate(power, maxima.Bins + at);
            (Vector256.ConvertToSingle(Vector256.Load(maxima.Bins + at)) + shift).Store(Peaks.Hertz + at);
            amplitude.Store(Peaks.Amplitude + at);
        }

        Peaks.Seal(DropLeakage(maxima.Count, hertzPerBin));
    }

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
            bool isReal = HannWindow.StandsOut(height, amplitudeBefore, here - placeBefore)
                & HannWindow.StandsOut(height, amplitude[at + 1], place[at + 1] - here);
            (placeBefore, amplitudeBefore) = (here, height);
            (place[kept], amplitude[kept]) = (here * hertzPerBin, height);
            kept += isReal ? 1 : 0;
        }

        return kept;
    }
}
