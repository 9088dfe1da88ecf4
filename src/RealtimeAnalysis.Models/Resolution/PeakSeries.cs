using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>The three bins of each of eight peaks through the history, turned so that a peak has a lane.</summary>
internal sealed unsafe class PeakSeries(NativeArena arena)
{
    public const int Bins = 3;

    /// <summary>Frame after frame, and in each the left channel's bins from the lowest, then the right's.</summary>
    public ComplexLanes* Values { get; } = arena.Allocate<ComplexLanes>(2 * Bins * SpectrumHistory.Frames);

    /// <summary>The values in a frame.</summary>
    public int Count { get; private set; }

    /// <summary>The power of all the values.</summary>
    public Floats Energy { get; private set; }

    /// <summary>What a sinusoid right on each peak's bin turns in a frame, in quarter turns.</summary>
    public Floats QuarterTurns { get; private set; }

    /// <param name="peakBins">One past the bins that have phases gets the last of those, and means nothing.</param>
    public void Gather(SpectrumHistory history, int* peakBins)
    {
        int* bins = stackalloc int[8];
        Vector256.Min(Vector256.Load(peakBins), Vector256.Create(history.PhaseBinCount - 2)).Store(bins);
        QuarterTurns = Vector256.ConvertToSingle(Vector256.Load(bins) & Vector256.Create(3));
        int channels = history.Channels;
        ComplexLanes* to = Values;
        Floats energy = Floats.Zero;
        for (int frame = 0; frame < SpectrumHistory.Frames; frame++)
        {
            for (int channel = 0; channel < channels; channel++, to += Bins)
            {
                (Floats belowRe, Floats topRe, Floats aboveRe, _) = Lanes.Gather(history.Re(frame, channel) - 1, bins);
                (Floats belowIm, Floats topIm, Floats aboveIm, _) = Lanes.Gather(history.Im(frame, channel) - 1, bins);
                ComplexLanes below = new(belowRe, belowIm), top = new(topRe, topIm), above = new(aboveRe, aboveIm);
                to[0] = below;
                to[1] = top;
                to[2] = above;
                energy += below.Power + top.Power + above.Power;
            }
        }

        (Count, Energy) = (Bins * channels, energy);
    }
}
