using System.Numerics;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Analysis;

/// <summary>Keeps the latest samples of one or two channels, and turns a window of them into a spectrum, a channel at a time.</summary>
internal sealed unsafe class Spectrometer
{
    private readonly FftPlan[] plans;
    private readonly SampleRing left, right;
    private readonly RealFft fft;
    private FftPlan plan;

    /// <param name="largestWindow">At 44.1 or 48 kHz.</param>
    /// <param name="scale">The power of two by which a window is longer at this rate.</param>
    /// <param name="latestSamples">How long after a window's end its transform may come.</param>
    public Spectrometer(int largestWindow, double scale, int latestSamples, NativeArena arena)
    {
        plans = new FftPlan[Doublings(largestWindow) + 1];
        for (int doublings = 0; doublings < plans.Length; doublings++)
        {
            plans[doublings] = FftPlan.For(Math.Max(FftPlan.SmallestSize, (int)((AudioAnalyzer.SmallestWindow << doublings) * scale)));
        }

        plan = plans[^1];
        left = new SampleRing(plan.Size + latestSamples, arena);
        right = new SampleRing(plan.Size + latestSamples, arena);
        fft = new RealFft(plan.Size, arena);
        Power = arena.Allocate<float>(BinCount + PeakPicker.SpectrumPadding);
    }

    public int WindowSamples => plan.Size;

    public int BinCount => (plan.Size / 2) + 1;

    /// <summary>Squared amplitudes, averaged over the channels so that opposite phases cannot cancel.</summary>
    public float* Power { get; }

    /// <summary>Returns whether that changed the window.</summary>
    public bool Select(int window)
    {
        FftPlan before = plan;
        plan = plans[Math.Min(Doublings(window), plans.Length - 1)];
        return plan != before;
    }

    public void Write(ReadOnlySpan<float> leftSamples, ReadOnlySpan<float> rightSamples, int count)
    {
        left.Write(leftSamples, count);
        right.Write(rightSamples, count);
    }

    public void Reset()
    {
        left.Reset();
        right.Reset();
        ClearPower();
    }

    public void ClearPower() => new Span<float>(Power, BinCount).Clear();

    /// <summary>Adds a channel's share to the power. Returns its complex spectrum, or null if it was silent.</summary>
    public RealFft? Transform(int channel, int samplesAgo, float share)
    {
        SampleRing ring = channel == 0 ? left : right;
        if (ring.SilentSamples >= plan.Size + samplesAgo)
        {
            return null;
        }

        fft.Transform(plan, ring.Latest(plan.Size + samplesAgo));
        Vector256<float> shares = Vector256.Create(share);
        float* sum = Power, spectrumRe = fft.Re, spectrumIm = fft.Im;
        for (nint bin = 0, bins = BinCount; bin < bins; bin += 8)
        {
            ComplexLanes value = new(Vector256.Load(spectrumRe + bin), Vector256.Load(spectrumIm + bin));
            Vector256.MultiplyAddEstimate(value.Power, shares, Vector256.Load(sum + bin)).Store(sum + bin);
        }

        return fft;
    }

    private static int Doublings(int window) => BitOperations.Log2((uint)(window / AudioAnalyzer.SmallestWindow));
}
