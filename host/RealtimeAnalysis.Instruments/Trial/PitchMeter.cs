using System.Numerics;
using NWaves.Transforms;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>Where a sound was found in another.</summary>
/// <param name="Cents">How far it was moved.</param>
/// <param name="Likeness">From 0 to 1, if nothing else sounds.</param>
/// <param name="Level">1 if it is as loud as it was.</param>
internal readonly record struct Match(double Cents, double Likeness, double Level);

/// <summary>
/// Measures how far a note has moved by sliding its spectrum along a scale of cents. That needs no fundamental, so
/// bells, detuned oscillators and patches that sound an octave down are measured as well as a sawtooth is.
/// </summary>
internal sealed class PitchMeter
{
    private const double LowestHertz = 55;

    // Six octaves, with a point for each cent.
    private const int Points = 7200;

    // A partial must stand this far above the mean of a minor third around it, which noise seldom does.
    private const int FloorCents = 150;
    private const float FloorFactor = 1.8f;

    private readonly RealFft fft;
    private readonly float[] padded, re, im;
    private readonly double[] sums = new double[Points + 1];
    private readonly List<float[]> spectra = [];
    private readonly int sampleRateHertz;
    private int spectraInUse;

    public PitchMeter(int sampleRateHertz, int frames)
    {
        int size = 2 * (int)BitOperations.RoundUpToPowerOf2((uint)frames);
        (this.sampleRateHertz, fft) = (sampleRateHertz, new RealFft(size));
        (padded, re, im) = (new float[size], new float[(size / 2) + 1], new float[(size / 2) + 1]);
    }

    /// <summary>Looks for a sound in another, within <paramref name="reachCents"/> of where it should be.</summary>
    public static Match Find(float[] sought, float[] heard, int aroundCents, int reachCents)
    {
        (int best, double top) = (aroundCents, 0);
        for (int cents = aroundCents - reachCents; cents <= aroundCents + reachCents; cents++)
        {
            double overlap = Overlap(sought, heard, cents);
            (best, top) = overlap > top ? (cents, overlap) : (best, top);
        }

        (double below, double above) = (Overlap(sought, heard, best - 1), Overlap(sought, heard, best + 1));
        double energy = Overlap(sought, sought, 0), curvature = below + above - (2 * top);
        return top == 0 || below > top || above > top || curvature == 0
            ? default
            : new Match(
                best + (0.5 * (below - above) / curvature),
                top / Math.Sqrt(energy * Overlap(heard, heard, 0)),
                top / energy);
    }

    /// <summary>Takes back all spectra, to fill them anew.</summary>
    public void Reset() => spectraInUse = 0;

    /// <summary>The partials of a sound, on the scale of cents. Good until <see cref="Reset"/>.</summary>
    public float[] SpectrumOf(ReadOnlySpan<float> sound)
    {
        Array.Clear(padded);
        for (int at = 0; at < sound.Length; at++)
        {
            double window = 1 - Math.Cos(Math.Tau * at / sound.Length);
            padded[at] = float.IsFinite(sound[at]) ? (float)(sound[at] * window / sound.Length) : 0;
        }

        fft.Direct(padded, re, im);
        if (spectraInUse == spectra.Count)
        {
            spectra.Add(new float[Points]);
        }

        float[] spectrum = spectra[spectraInUse++];
        for (int cents = 0; cents < Points; cents++)
        {
            double bin = LowestHertz * Pitch.RatioOfCents((double)cents) * padded.Length / sampleRateHertz;
            spectrum[cents] = bin < re.Length - 3 ? Magnitude(bin) : 0;
            sums[cents + 1] = sums[cents] + spectrum[cents];
        }

        for (int cents = 0; cents < Points; cents++)
        {
            (int low, int high) = (Math.Max(cents - FloorCents, 0), Math.Min(cents + FloorCents, Points));
            float floor = FloorFactor * (float)((sums[high] - sums[low]) / (high - low));
            spectrum[cents] = Math.Max(spectrum[cents] - floor, 0);
        }

        return spectrum;
    }

    /// <summary>A key in equal temperament, with the partials that nearly every sound has.</summary>
    public float[] SpectrumOfKey(int key, Span<float> scratch)
    {
        double step = Math.Tau * Pitch.HertzOfKey((double)key) / sampleRateHertz;
        for (int at = 0; at < scratch.Length; at++)
        {
            double phase = step * at;
            scratch[at] = (float)(Math.Sin(phase) + (0.5 * Math.Sin(2 * phase)) + (0.2 * Math.Sin(phase / 2)));
        }

        return SpectrumOf(scratch);
    }

    private static double Overlap(float[] sought, float[] heard, int cents)
    {
        int count = Points - Math.Abs(cents), at = 0;
        ReadOnlySpan<float> first = sought.AsSpan(Math.Max(-cents, 0)), second = heard.AsSpan(Math.Max(cents, 0));
        Vector<float> sum = default;
        for (; at + Vector<float>.Count <= count; at += Vector<float>.Count)
        {
            sum += new Vector<float>(first[at..]) * new Vector<float>(second[at..]);
        }

        return Vector.Sum(sum);
    }

    /// <summary>By a parabola through three bins: straight lines would draw each peak towards a bin.</summary>
    private float Magnitude(double bin)
    {
        int near = (int)Math.Round(bin);
        (float below, float middle, float above, float part) = (At(near - 1), At(near), At(near + 1), (float)(bin - near));
        return Math.Max(middle + (0.5f * part * (above - below + (part * (above + below - (2 * middle))))), 0);

        float At(int index) => float.Hypot(re[index], im[index]);
    }
}
