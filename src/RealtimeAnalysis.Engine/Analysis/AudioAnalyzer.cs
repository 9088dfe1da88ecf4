using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Chroma;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Spectrum;

#pragma warning disable CS1591

namespace RealtimeAnalysis.Engine.Analysis;

/// <summary>
/// The streaming analysis: ring, windowed transform, peaks, roughness and chroma. Only the constructor allocates.
/// Windows and hops are given in samples at 44.1 or 48 kHz, and scaled by a power of two at other rates to keep their duration.
/// </summary>
/// <remarks>It belongs to one thread at a time, which once it is made may be the audio thread.</remarks>
[Experimental("RTA001")]
public sealed unsafe class AudioAnalyzer : IDisposable
{
    public const int DefaultWindow = 4096;
    public const int DefaultHop = 1024;
    public const int SmallestWindow = 1024;
    public const int LargestWindow = 32768;
    public const double LowestSampleRate = 1000;
    public const double HighestSampleRate = 1_536_000;

    private readonly NativeArena arena = new();
    private readonly FftPlan[] plans;
    private readonly SampleRing left;
    private readonly SampleRing right;
    private readonly RealFft fft;
    private readonly PeakPicker picker;
    private readonly float* power;
    private FftPlan plan;
    private Twelve<float> chroma;
    private long samplesHeard;
    private bool isStereo;

    /// <param name="window">A power of two, and the largest that <see cref="SelectWindow"/> may choose.</param>
    public AudioAnalyzer(double sampleRate, int window = DefaultWindow, int hop = DefaultHop)
    {
        if (sampleRate is not (>= LowestSampleRate and <= HighestSampleRate))
        {
            throw new ArgumentOutOfRangeException(nameof(sampleRate), sampleRate, $"The sample rate must be from {LowestSampleRate} to {HighestSampleRate} Hz.");
        }

        if (window is < SmallestWindow or > LargestWindow || !BitOperations.IsPow2(window))
        {
            throw new ArgumentOutOfRangeException(nameof(window), window, $"The window must be a power of two from {SmallestWindow} to {LargestWindow}.");
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(hop, 1);
        SampleRate = sampleRate;

        // Rounds up sooner than down, since a short window merges partials.
        double scale = Math.Pow(2, Math.Ceiling(Math.Log2(0.8 * sampleRate / 44100)));
        HopSamples = (int)Math.Clamp(hop * scale, 1, int.MaxValue);
        plans = new FftPlan[BitOperations.Log2((uint)(window / SmallestWindow)) + 1];
        for (int doublings = 0; doublings < plans.Length; doublings++)
        {
            plans[doublings] = FftPlan.For(Math.Max(FftPlan.SmallestSize, (int)((SmallestWindow << doublings) * scale)));
        }

        plan = plans[^1];
        left = new SampleRing(plan.Size, arena);
        right = new SampleRing(plan.Size, arena);
        fft = new RealFft(plan.Size, arena);
        picker = new PeakPicker(BinCount, arena);
        power = arena.Allocate<float>(BinCount + PeakPicker.SpectrumPadding);
        Reset();
    }

    public double SampleRate { get; }

    public int WindowSamples => plan.Size;

    public int HopSamples { get; }

    public int SamplesUntilHop { get; private set; }

    /// <summary>Until then, hops read as silence: the edge of a half-filled window would read as roughness.</summary>
    public bool IsWindowFull => samplesHeard >= plan.Size;

    /// <summary>When the middle of the latest window was heard.</summary>
    public double CentreSeconds => (samplesHeard - (plan.Size / 2)) / SampleRate;

    public float HertzPerBin => (float)(SampleRate / plan.Size);

    /// <summary>The pitch of A on which the chroma's bins are centred.</summary>
    public float ConcertHertz { get; set; } = 440;

    public float Roughness { get; private set; }

    /// <summary>C first, the largest 1; zeros for silence.</summary>
    public ReadOnlySpan<float> Chroma => chroma;

    /// <summary>Squared amplitudes, averaged over the channels so that opposite phases cannot cancel.</summary>
    public ReadOnlySpan<float> Power => new(power, BinCount);

    /// <summary>The frequencies of the latest peaks, rising.</summary>
    public ReadOnlySpan<float> PeakHertz => new(Peaks.Hertz, Peaks.Count);

    /// <summary>Their amplitudes. A full-scale sine has 1.</summary>
    public ReadOnlySpan<float> PeakAmplitudes => new(Peaks.Amplitude, Peaks.Count);

    internal Partials Peaks => picker.Peaks;

    private int BinCount => (plan.Size / 2) + 1;

    public void SelectWindow(int window) => plan = plans[Math.Min(BitOperations.Log2((uint)(window / SmallestWindow)), plans.Length - 1)];

    /// <summary>
    /// Takes <paramref name="count"/> samples, at most <see cref="SamplesUntilHop"/>, and tells whether they completed a hop, whose
    /// results then stand until the next. An empty right channel means mono, and an empty left one silence.
    /// </summary>
    public bool Push(ReadOnlySpan<float> leftSamples, ReadOnlySpan<float> rightSamples, int count)
    {
        isStereo = !rightSamples.IsEmpty;
        left.Write(leftSamples, count);
        right.Write(rightSamples, count);
        samplesHeard += count;
        SamplesUntilHop -= count;
        if (SamplesUntilHop > 0)
        {
            return false;
        }

        SamplesUntilHop = HopSamples;
        AnalyseWindow();
        return true;
    }

    public void Reset()
    {
        left.Reset();
        right.Reset();
        samplesHeard = 0;

        // One hop ends just as the window first fills.
        SamplesUntilHop = ((plan.Size - 1) % HopSamples) + 1;
        AnalyseWindow();
    }

    public void Dispose() => arena.Dispose();

    private void AnalyseWindow()
    {
        new Span<float>(power, BinCount).Clear();
        AddPower(left);
        if (isStereo)
        {
            AddPower(right);
        }

        picker.Pick(power, BinCount, HertzPerBin);
        Roughness = RoughnessKernel.Total(Peaks);
        PeakChroma.Fold(Peaks, ConcertHertz, chroma);
    }

    private void AddPower(SampleRing channel)
    {
        if (!IsWindowFull || channel.SilentSamples >= plan.Size)
        {
            return;
        }

        fft.Transform(plan, channel.Latest(plan.Size));
        Vector256<float> share = Vector256.Create(isStereo ? 0.5f : 1);
        float* sum = power, spectrumRe = fft.Re, spectrumIm = fft.Im;
        for (nint bin = 0, bins = BinCount; bin < bins; bin += 8)
        {
            Vector256<float> re = Vector256.Load(spectrumRe + bin), im = Vector256.Load(spectrumIm + bin);
            Vector256.MultiplyAddEstimate(Vector256.MultiplyAddEstimate(re, re, im * im), share, Vector256.Load(sum + bin)).Store(sum + bin);
        }
    }
}
