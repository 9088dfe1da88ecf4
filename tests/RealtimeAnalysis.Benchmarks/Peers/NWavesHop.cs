using NWaves.Transforms;
using NWaves.Windows;
using RealtimeAnalysis.Models.Roughness;

namespace RealtimeAnalysis.Benchmarks.Peers;

/// <summary>A hop as a user of NWaves would write it. NWaves has the window and the spectrum; the rest is plain code with our thresholds.</summary>
internal sealed class NWavesHop
{
    private const int Size = HopBenchmark.Window;

    private readonly RealFft fft = new(Size);
    private readonly float[] window = Window.OfType(WindowType.Hann, Size), frame = new float[Size], spectrum = new float[(Size / 2) + 1];
    private readonly float[] re = new float[Size], im = new float[Size], chroma = new float[12], heights = new float[12];
    private readonly List<(double Hertz, double Amplitude)> peaks = [];

    public double Roughness { get; private set; }

    public void Transform(ReadOnlySpan<float> samples)
    {
        samples.CopyTo(frame);
        fft.Direct(frame, re, im);
    }

    public void Analyse(ReadOnlySpan<float> samples)
    {
        samples.CopyTo(frame);
        frame.ApplyWindow(window);
        fft.MagnitudeSpectrum(frame, spectrum);
        PickPeaks();
        Array.Clear(chroma);
        Roughness = 0;
        for (int lower = 0; lower < peaks.Count; lower++)
        {
            (double hertz, double amplitude) = peaks[lower];
            chroma[(int)Math.Round(129 + (12 * Math.Log2(hertz / 440))) % 12] += (float)amplitude;
            for (int upper = lower + 1; upper < peaks.Count; upper++)
            {
                Roughness += Vassilakis.Pair(hertz, amplitude, peaks[upper].Hertz, peaks[upper].Amplitude);
            }
        }

        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            heights[pitchClass] = (0.997f * heights[pitchClass]) + chroma[pitchClass];
        }
    }

    private void PickPeaks()
    {
        const float FullScale = Size / 4;
        float floor = Math.Max(spectrum.Max() * 1e-3f, 3.2e-5f * FullScale);
        peaks.Clear();
        for (int bin = 2; bin < spectrum.Length - 1; bin++)
        {
            (float below, float top, float above) = (spectrum[bin - 1], spectrum[bin], spectrum[bin + 1]);
            if (top > floor && top > below && top >= above)
            {
                peaks.Add(((bin + (2 * (above - below) / (below + top + top + above))) * Corpus.Rate / Size, top / FullScale));
            }
        }

        if (peaks.Count > 100)
        {
            peaks.Sort((first, second) => second.Amplitude.CompareTo(first.Amplitude));
            peaks.RemoveRange(100, peaks.Count - 100);
        }
    }
}
