using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Chroma;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Resolution;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Analysis;

/// <summary>
/// The streaming analysis. Each hop gives a spectrum and its chroma. Each reading gives the partials and what follows from them: with
/// plain peaks at every hop, and with resolved partials every quarter of a window, for the moment five such quarters back. At the
/// default window and hop the two fall together. Live, the work is done in steps at fixed samples after the window's end, so that no
/// short block bears all of it and no result depends on the size of the blocks.
/// </summary>
/// <remarks>
/// Audio thread, but for the constructor, which alone allocates. Windows and hops are given in samples at 44.1 or 48 kHz, and scaled
/// by a power of two at other rates to keep their duration.
/// </remarks>
[Experimental("RTA001")]
public sealed unsafe class AudioAnalyzer : IDisposable
{
    /// <summary>The paper's window and hop.</summary>
    public const int DefaultWindow = 4096, DefaultHop = 1024;

    /// <summary>A window is a power of two between these.</summary>
    public const int SmallestWindow = 1024, LargestWindow = 32768;

    /// <summary>In hertz.</summary>
    public const double LowestSampleRate = 1000, HighestSampleRate = 1_536_000;

    // Spread out, the steps lie 64 samples apart at 48 kHz.
    private const int StepsInHop = 16;

    private readonly NativeArena arena = new();
    private readonly Spectrometer spectrometer;
    private readonly PeakPicker picker;
    private readonly PartialResolver resolver;
    private readonly BeatTracker beats = new();
    private readonly bool spreadsWork;
    private Twelve<float> chroma, notes;
    private long samplesHeard, windowEnd;
    private int chosenWindow, untilHop, untilQuarter, untilStep;
    private Step step;
    private PartialMethod method;
    private bool isResolving, isStereoInput, isStereo, isHop, isQuarter;

    /// <summary>Not on the audio thread.</summary>
    /// <param name="window">A power of two, and the largest that <see cref="SelectWindow"/> may choose.</param>
    /// <param name="spreadsWork">For live use, with the default hop: results then come 9 ms after their window has ended.</param>
    public AudioAnalyzer(double sampleRate, int window = DefaultWindow, int hop = DefaultHop, bool spreadsWork = false)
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
        ArgumentOutOfRangeException.ThrowIfNotEqual(spreadsWork ? hop : DefaultHop, DefaultHop, nameof(hop));
        (SampleRate, chosenWindow, this.spreadsWork) = (sampleRate, window, spreadsWork);

        // Rounds up sooner than down, since a short window merges partials.
        double scale = Math.Pow(2, Math.Ceiling(Math.Log2(0.8 * sampleRate / 44100)));
        HopSamples = (int)Math.Clamp(hop * scale, 1, int.MaxValue);
        spectrometer = new Spectrometer(window, scale, spreadsWork ? HopSamples / StepsInHop : 0, arena);
        picker = new PeakPicker(spectrometer.BinCount, arena);
        resolver = new PartialResolver(spectrometer.BinCount, HertzPerBin, arena);
        Reset();
    }

    private enum Step { TransformLeft, TransformRight, PickPeaks, Split, SplitMore, SplitRest, Read, EndHop, Done }

    /// <summary>In hertz.</summary>
    public double SampleRate { get; }

    /// <summary>At this rate.</summary>
    public int WindowSamples => spectrometer.WindowSamples;

    /// <summary>At this rate.</summary>
    public int HopSamples { get; }

    /// <summary>The most samples that <see cref="Push"/> takes next.</summary>
    public int SamplesUntilWork => step < Step.Done ? untilStep : isResolving ? Math.Min(untilHop, untilQuarter) : untilHop;

    /// <summary>Until then, hops read as silence: the edge of a half-filled window would read as roughness.</summary>
    public bool IsWindowFull => windowEnd >= WindowSamples;

    /// <summary>When the middle of the latest window was heard.</summary>
    public double CentreSeconds => (windowEnd - (WindowSamples / 2)) / SampleRate;

    /// <summary>The width of a bin of <see cref="Power"/>.</summary>
    public float HertzPerBin => (float)(SampleRate / WindowSamples);

    /// <summary>The pitch of A on which the pitch classes are centred.</summary>
    public float ConcertHertz { get; set; } = Pitch.ConcertHertz;

    /// <summary>Takes effect at the next hop.</summary>
    public PartialMethod Method { get; set; }

    /// <summary>The hop's pitch classes, C first, overtones and all. The largest is 1; zeros for silence.</summary>
    public ReadOnlySpan<float> Chroma => chroma;

    /// <summary>The hop's squared amplitudes, averaged over the channels so that opposite phases cannot cancel.</summary>
    public ReadOnlySpan<float> Power => new(spectrometer.Power, spectrometer.BinCount);

    /// <summary>How many readings there have been since the last <see cref="Reset"/>.</summary>
    public long ReadingCount { get; private set; }

    /// <summary>The moment that the latest reading describes.</summary>
    public double ReadingSeconds { get; private set; }

    /// <summary>The time from one reading to the next.</summary>
    public double SecondsBetweenReadings => (IsPlain ? HopSamples : QuarterSamples) / SampleRate;

    /// <summary>Vassilakis' roughness of the reading's partials.</summary>
    public float Roughness { get; private set; }

    /// <summary>The share of the power that the reading left out; 0 with plain peaks.</summary>
    public float Noisiness => IsPlain ? 0 : resolver.Noisiness;

    /// <summary>The strongest first; none with plain peaks, which merge the partials that beat.</summary>
    public ReadOnlySpan<Beat> Beats => beats.Beats;

    /// <summary>What raises the Tonnetz: for each pitch class, how many of its notes sound. With plain peaks, the chroma.</summary>
    public ReadOnlySpan<float> PitchClasses => IsPlain ? Chroma : notes;

    /// <summary>A bit for each key that the reading took for a note.</summary>
    public UInt128 HeardKeys { get; private set; }

    /// <summary>The frequencies of the reading's partials, rising.</summary>
    public ReadOnlySpan<float> PartialHertz => new(Partials.Hertz, Partials.Count);

    /// <summary>Their amplitudes. A full-scale sine has 1.</summary>
    public ReadOnlySpan<float> PartialAmplitudes => new(Partials.Amplitude, Partials.Count);

    internal Partials Partials => IsPlain ? picker.Peaks : resolver.Partials;

    /// <summary>Resolves partials whatever the method, for <see cref="PitchedPartials"/>. Takes effect at the next hop.</summary>
    internal bool AlwaysResolves { get; set; }

    /// <summary>The resolved partials, or null in silence and noise.</summary>
    internal Partials? PitchedPartials => resolver.HasPitch ? resolver.Partials : null;

    private bool IsPlain => method == PartialMethod.Plain;

    private int QuarterSamples => WindowSamples / 4;

    private int StepSamples => spreadsWork ? Math.Min(HopSamples / StepsInHop, QuarterSamples / (int)Step.Done) : 0;

    /// <summary>Takes effect at the next hop.</summary>
    public void SelectWindow(int window) => chosenWindow = window;

    /// <summary>
    /// Takes <paramref name="count"/> samples, at most <see cref="SamplesUntilWork"/>, and tells whether a hop's results are ready.
    /// An empty right channel means mono, and an empty left one silence.
    /// </summary>
    public bool Push(ReadOnlySpan<float> leftSamples, ReadOnlySpan<float> rightSamples, int count)
    {
        isStereoInput = !rightSamples.IsEmpty;
        spectrometer.Write(leftSamples, rightSamples, count);
        samplesHeard += count;
        (untilHop, untilQuarter, untilStep) = (untilHop - count, untilQuarter - (isResolving ? count : 0), untilStep - (step < Step.Done ? count : 0));
        if (step == Step.Done && (untilHop == 0 || (isResolving && untilQuarter == 0)))
        {
            EndWindow();
        }

        bool isReady = false;
        for (; step < Step.Done && untilStep == 0; step++, untilStep = StepSamples)
        {
            Work();
            isReady = step == Step.EndHop && isHop;
        }

        return isReady;
    }

    /// <summary>After a recording's last sample, gives one more of the readings that were waiting for later sound, if any is.</summary>
    public bool TryReadTail()
    {
        if (IsPlain || !resolver.History.TryAge())
        {
            return false;
        }

        if (resolver.CanResolve)
        {
            resolver.ChoosePeaks();
            resolver.SplitPeaks(partsLeft: 1);
            ReadResolved(ReadingCount == 0 ? WindowSamples / 2 / SampleRate : ReadingSeconds + SecondsBetweenReadings);
        }

        return true;
    }

    /// <summary>Forgets what was heard.</summary>
    public void Reset()
    {
        (samplesHeard, windowEnd, ReadingCount, step, chroma) = (0, 0, 0, Step.Done, default);
        TakeUpChoices(mustRestart: true);
        spectrometer.Reset();
        picker.Peaks.Seal(0);

        // One hop ends just as the window first fills.
        untilHop = ((WindowSamples - 1) % HopSamples) + 1;
        untilQuarter = WindowSamples;
    }

    /// <summary>Not on the audio thread.</summary>
    public void Dispose() => arena.Dispose();

    private void TakeUpChoices(bool mustRestart)
    {
        bool resolves = Method == PartialMethod.Resolved || AlwaysResolves;
        if (spectrometer.Select(chosenWindow) | mustRestart | (resolves != isResolving) | (Method != method))
        {
            (method, isResolving, untilQuarter) = (Method, resolves, (int)Math.Max(WindowSamples - samplesHeard, 0));
            (Roughness, notes, HeardKeys) = (0, default, 0);
            resolver.Restart(spectrometer.BinCount, HertzPerBin);
            beats.Reset();
        }
    }

    private void EndWindow()
    {
        isHop = untilHop == 0;
        if (isHop)
        {
            untilHop = HopSamples;
            TakeUpChoices(mustRestart: false);
        }

        isQuarter = isResolving && untilQuarter == 0;
        untilQuarter = isQuarter ? QuarterSamples : untilQuarter;
        (windowEnd, isStereo, step, untilStep) = (samplesHeard, isStereoInput, Step.TransformLeft, 0);
    }

    private void Work()
    {
        bool resolves = isQuarter && resolver.CanResolve;
        switch (step)
        {
            case Step.TransformLeft:
                spectrometer.ClearPower();
                Transform(channel: 0);
                break;
            case Step.TransformRight when isStereo:
                Transform(channel: 1);
                break;
            case Step.PickPeaks:
                PickPeaks();
                break;
            case Step.Split or Step.SplitMore or Step.SplitRest when resolves:
                resolver.SplitPeaks(partsLeft: Step.Read - step);
                break;
            case Step.Read:
                ReadPlainOrResolved(resolves);
                break;
        }
    }

    private void Transform(int channel)
    {
        RealFft? spectrum = IsWindowFull ? spectrometer.Transform(channel, (int)(samplesHeard - windowEnd), isStereo ? 0.5f : 1) : null;
        if (isQuarter)
        {
            resolver.History.Store(channel, spectrum);
        }
    }

    private void PickPeaks()
    {
        if (isHop)
        {
            picker.Pick(spectrometer.Power, spectrometer.BinCount, HertzPerBin);
            PeakChroma.Fold(picker.Peaks, ConcertHertz, chroma);
        }

        if (isQuarter)
        {
            resolver.Complete(spectrometer.Power, isStereo);
            if (resolver.CanResolve)
            {
                resolver.ChoosePeaks();
            }
        }
    }

    private void ReadPlainOrResolved(bool resolves)
    {
        if (IsPlain && isHop && IsWindowFull)
        {
            (Roughness, ReadingSeconds, ReadingCount) = (RoughnessKernel.Total(picker.Peaks), CentreSeconds, ReadingCount + 1);
        }

        if (resolves)
        {
            ReadResolved(CentreSeconds - (SpectrumHistory.Middle * QuarterSamples / SampleRate));
        }
    }

    private void ReadResolved(double seconds)
    {
        resolver.Finish();
        if (!IsPlain)
        {
            (Roughness, ReadingSeconds, ReadingCount) = (RoughnessKernel.Total(resolver.Partials), seconds, ReadingCount + 1);
            beats.Follow(resolver.Partials);
            notes = default;
            HeardKeys = resolver.HasPitch ? NoteFinder.Find(resolver.Partials, ConcertHertz, notes) : 0;
        }
    }
}
