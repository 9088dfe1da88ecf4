using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>
/// Finds the partials that sound at the middle of a <see cref="SpectrumHistory"/>. The peaks of one spectrum count hiss, drums and
/// echoes as partials, and merge two that beat slowly. So a peak counts here only if it stands over the noise and lasts, and
/// <see cref="PeakSplitter"/> then looks inside it. The work comes in parts, which a caller can spread over several blocks:
/// <see cref="ChoosePeaks"/>, <see cref="SplitPeaks"/> until none is left, and <see cref="Finish"/>.
/// </summary>
internal sealed unsafe class PartialResolver
{
    private const int Middle = SpectrumHistory.Middle;

    // What a peak must keep of its power, and have over the noise, 50 ms before and after.
    private const float LastingShare = 0.04f, LastingOverNoise = 2;

    private const float PitchOverNoise = 30, LowestPitchHertz = 38;

    // -80 dB full scale: above 16-bit dither.
    private const float SilentPower = 1e-8f;

    // Noisiness weighs the last few frames by their power, so that the instant between two notes does not read as noise.
    private const float NoisinessKept = 0.75f;

    private readonly LocalMaxima peaks;
    private readonly NoiseFloor floor;
    private readonly PeakSplitter splitter;
    private readonly Partials draft;
    private float hertzPerBin, keptPower, recentKept, recentTotal;
    private int peaksSplit, found;

    /// <summary>Makes room for the finest spectrum that it will get.</summary>
    public PartialResolver(int binCount, float binHertz, NativeArena arena)
    {
        int mostBins = AudibleBins(binCount, binHertz);
        History = new SpectrumHistory(mostBins, arena);
        peaks = new LocalMaxima(mostBins, arena);
        floor = new NoiseFloor(mostBins, arena);
        splitter = new PeakSplitter(History, floor, arena);
        draft = new Partials(Partials.Most, arena);
        Partials = new Partials(Partials.Most, arena);
    }

    public SpectrumHistory History { get; }

    /// <summary>They stand from one <see cref="Finish"/> to the next.</summary>
    public Partials Partials { get; }

    /// <summary>The share of the power that lies outside the partials, from 0 to 1; 0 in silence.</summary>
    public float Noisiness { get; private set; }

    /// <summary>Whether one of the peaks stands so far over the noise that no noise would reach it by chance.</summary>
    public bool HasPitch { get; private set; }

    /// <summary>Whether the middle of the history holds a spectrum.</summary>
    public bool CanResolve => History.First <= Middle && Middle <= History.Last;

    /// <summary>Forgets the history, and readies for spectra of this many bins.</summary>
    public void Restart(int binCount, float binHertz)
    {
        History.Restart(AudibleBins(binCount, binHertz));
        (hertzPerBin, Noisiness, HasPitch, recentKept, recentTotal) = (binHertz, 0, false, 0, 0);
        Partials.Seal(0);
    }

    /// <summary>Completes the newest frame of the history.</summary>
    public void Complete(float* power, bool isStereo)
    {
        History.Complete(power, isStereo);
        floor.Measure(History);
    }

    public void ChoosePeaks()
    {
        floor.Average(History);
        peaks.Find(History.Power(Middle), History.BinCount, hertzPerBin, floor.Power, NoiseFloor.PartialOverNoise);
        KeepLasting();
        peaks.KeepStrongest();
        (peaksSplit, found, keptPower) = (0, 0, 0);
    }

    /// <summary>Takes one part of the peaks that are left, in batches of eight. The first part is the least, since it finds the caches cold.</summary>
    public void SplitPeaks(int partsLeft)
    {
        for (int batches = (peaks.Count - peaksSplit + 7) / 8 / partsLeft; batches > 0; batches--, peaksSplit += 8)
        {
            splitter.Split(peaks, peaksSplit);
            keptPower += splitter.KeptPower;
            float* places = (float*)splitter.Places, amplitudes = (float*)splitter.Amplitudes;
            float* toHertz = draft.Hertz, toAmplitude = draft.Amplitude;
            int count = found;
            for (int lane = 0; lane < 8; lane++)
            {
                for (int at = lane; at < 8 * PoleFinder.MostPoles; at += 8)
                {
                    toHertz[count] = places[at] * hertzPerBin;
                    toAmplitude[count] = amplitudes[at];
                    count += amplitudes[at] > 0 ? 1 : 0;
                }
            }

            found = count;
        }
    }

    public void Finish()
    {
        new Span<float>(draft.Hertz, found).CopyTo(new Span<float>(Partials.Hertz, found));
        new Span<float>(draft.Amplitude, found).CopyTo(new Span<float>(Partials.Amplitude, found));
        Partials.Seal(found);
        HasPitch = AnyPeakIsPitch();
        float total = TotalPower();
        recentKept = recentKept < 1e-20f ? 0 : recentKept;
        (recentKept, recentTotal) = total > SilentPower ? ((NoisinessKept * recentKept) + keptPower, (NoisinessKept * recentTotal) + total) : (0, 0);
        Noisiness = recentTotal > 0 ? Math.Clamp(1 - (recentKept / recentTotal), 0, 1) : 0;
    }

    private static int AudibleBins(int binCount, float binHertz) => Math.Min(binCount, (int)(LocalMaxima.HighestHertz / binHertz) + 8);

    /// <summary>
    /// A peak must sound on both sides of the middle, in windows that do not overlap. A click fails that, and so a chord that
    /// ends and one that starts are never counted together. Each side takes two frames, since one may fall in the trough of a beat.
    /// A peak that is only a neighbour's leakage goes too.
    /// </summary>
    private void KeepLasting()
    {
        float* earlier = History.PowerNear(Middle - 3), early = History.PowerNear(Middle - 2);
        float* late = History.PowerNear(Middle + 2), later = History.PowerNear(Middle + 3), levels = peaks.Levels;
        int* bins = peaks.Bins;
        int kept = 0, count = peaks.Count, binBefore = short.MinValue;
        float before = 0, amplitude = MathF.Sqrt(levels[0]);
        (bins[count], levels[count]) = (short.MaxValue, 0);
        for (int at = 0; at < count; at++)
        {
            int bin = bins[at];
            float level = levels[at], after = MathF.Sqrt(levels[at + 1]);
            float lasting = float.MinNative(float.MaxNative(earlier[bin], early[bin]), float.MaxNative(late[bin], later[bin]));
            bool isKept = (lasting >= float.MaxNative(LastingShare * level, LastingOverNoise * floor.Power[bin]))
                & HannWindow.StandsOut(amplitude, before, Math.Abs(bin - binBefore))
                & HannWindow.StandsOut(amplitude, after, Math.Abs(bins[at + 1] - bin));
            (binBefore, before, amplitude) = (bin, amplitude, after);
            (bins[kept], levels[kept]) = (bin, level);
            kept += isKept ? 1 : 0;
        }

        peaks.Count = kept;
    }

    private bool AnyPeakIsPitch()
    {
        for (int at = 0; at < peaks.Count; at++)
        {
            int bin = peaks.Bins[at];
            if (History.Power(Middle)[bin] > PitchOverNoise * floor.Power[bin] && (bin + 0.5f) * hertzPerBin > LowestPitchHertz)
            {
                return true;
            }
        }

        return false;
    }

    private float TotalPower()
    {
        float* power = History.Power(Middle);
        Floats even = Floats.Zero, odd = Floats.Zero;
        for (int bin = LocalMaxima.FirstBin(hertzPerBin); bin < History.BinCount; bin += 16)
        {
            even += Vector256.Load(power + bin);
            odd += Vector256.Load(power + bin + 8);
        }

        return Vector256.Sum(even + odd);
    }
}
