using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>The latest spectra, a quarter of a window apart. Frame 0 is the oldest.</summary>
internal sealed unsafe class SpectrumHistory
{
    /// <summary>More would resolve slower beats, but a new chord would take over 350 ms to read right.</summary>
    public const int Frames = 11;

    public const int Middle = Frames / 2;

    /// <summary>Each row can be read this far before its first bin and past its last.</summary>
    public const int Padding = 80;

    /// <summary>Phases are kept for this many bins: up to 20 kHz at the usual window, and 4.5 kHz at the longest.</summary>
    private const int MostPhaseBins = 3072;

    private readonly float* powers, values;
    private readonly int powerStride, valueStride;
    private int oldest, stereoFrames;

    public SpectrumHistory(int mostBins, NativeArena arena)
    {
        powerStride = Stride(mostBins);
        valueStride = Stride(Math.Min(mostBins, MostPhaseBins));
        powers = arena.Allocate<float>((Frames * powerStride) + Padding) + Padding;
        values = arena.Allocate<float>((4 * Frames * valueStride) + Padding) + Padding;
    }

    public int BinCount { get; private set; }

    /// <summary>The bins that have complex values as well as powers.</summary>
    public int PhaseBinCount => Math.Min(BinCount, MostPhaseBins);

    /// <summary>The oldest frame that holds a spectrum: past 0 just after a restart.</summary>
    public int First { get; private set; } = Frames;

    /// <summary>The newest frame that holds one: before the last only as a recording ends.</summary>
    public int Last { get; private set; }

    public bool IsFull => First == 0 && Last == Frames - 1;

    /// <summary>2 if every frame has a second channel.</summary>
    public int Channels => stereoFrames == Frames ? 2 : 1;

    /// <summary>Squared amplitudes, averaged over the channels.</summary>
    public float* Power(int frame) => powers + (Slot(frame) * powerStride);

    /// <summary>The same of the nearest frame that holds a spectrum.</summary>
    public float* PowerNear(int frame) => Power(Math.Clamp(frame, First, Last));

    public float* Re(int frame, int channel) => values + (((4 * Slot(frame)) + (2 * channel)) * valueStride);

    public float* Im(int frame, int channel) => Re(frame, channel) + valueStride;

    /// <summary>Where a frame lies in storage, which does not change as it ages.</summary>
    public int Slot(int frame) => oldest + frame - (oldest + frame >= Frames ? Frames : 0);

    public void Restart(int binCount) => (BinCount, First, stereoFrames) = (binCount, Frames, 0);

    /// <summary>Starts a new frame, in the place of the oldest.</summary>
    /// <param name="fft">Null for silence.</param>
    public void Store(int channel, RealFft? fft)
    {
        Copy(fft is null ? null : fft.Re, Re(0, channel), PhaseBinCount);
        Copy(fft is null ? null : fft.Im, Im(0, channel), PhaseBinCount);
    }

    /// <summary>Completes that frame, which becomes the newest.</summary>
    public void Complete(float* power, bool isStereo)
    {
        Copy(power, Power(0), BinCount);
        (oldest, First, Last) = (Slot(1), Math.Max(First - 1, 0), Frames - 1);
        stereoFrames = isStereo ? Math.Min(stereoFrames + 1, Frames) : 0;
    }

    /// <summary>Drops the oldest frame and adds none, until a recording's last frame has reached the middle.</summary>
    public bool TryAge()
    {
        bool isWaiting = First <= Last && Last > Middle;
        (oldest, First, Last) = isWaiting ? (Slot(1), Math.Max(First - 1, 0), Last - 1) : (oldest, First, Last);
        return isWaiting;
    }

    /// <summary>An odd number of cache lines, so that one bin's frames do not all fall into one cache set.</summary>
    private static int Stride(int bins) => (((bins + Padding + 15) / 16) | 1) * 16;

    private static void Copy(float* from, float* to, int count)
    {
        for (nint bin = 0; bin < count; bin += 8)
        {
            (from is null ? Floats.Zero : Vector256.Load(from + bin)).Store(to + bin);
        }

        Floats.Zero.Store(to + count);
        Floats.Zero.Store(to + count + 8);
    }
}
