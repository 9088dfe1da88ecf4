using System.Numerics;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models.Roughness;

namespace RealtimeAnalysis.Engine.Tests.Analysis;

/// <param name="Seconds">When its results were ready.</param>
internal sealed record Hop(double Seconds, float Roughness, float Noisiness, float[] Chroma, float[] Notes, Beat[] Beats, (double Hertz, double Amplitude)[] Partials);

/// <summary>Sounds as a stage has them, and what the analyzer makes of them.</summary>
internal static class Hearing
{
    public static List<Hop> Analyse(
        float[] left, float[] right, int rate = 44100, int window = 4096, int block = 512, PartialMethod method = PartialMethod.Resolved, bool spreadsWork = false)
    {
        using var analyzer = new AudioAnalyzer(rate, window, spreadsWork: spreadsWork) { Method = method };
        List<Hop> hops = [];
        for (int at = 0, count; at < left.Length; at += count)
        {
            count = Math.Min(Math.Min(block, left.Length - at), analyzer.SamplesUntilWork);
            if (analyzer.Push(left.AsSpan(at, count), right.Length == 0 ? [] : right.AsSpan(at, count), count) && analyzer.IsWindowFull)
            {
                var partials = analyzer.PartialHertz.ToArray().Zip(analyzer.PartialAmplitudes.ToArray(), (hertz, amplitude) => ((double)hertz, (double)amplitude));
                hops.Add(new Hop(
                    (double)(at + count) / rate, analyzer.Roughness, analyzer.Noisiness, [.. analyzer.Chroma], [.. analyzer.PitchClasses], [.. analyzer.Beats], [.. partials]));
            }
        }

        return hops;
    }

    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    public static double Median(this IEnumerable<Hop> hops, Func<Hop, double> value) => Quantile(hops.Where(hop => hop.Seconds > 0.4).Select(value), 0.5);

    public static float[] Mix(params float[][] sounds)
    {
        float[] sum = new float[sounds.Min(sound => sound.Length)];
        foreach (float[] sound in sounds)
        {
            for (int at = 0; at < sum.Length; at++)
            {
                sum[at] += sound[at];
            }
        }

        return sum;
    }

    /// <summary>As <see cref="Signals.Sines"/>, by rotation, which is many times quicker.</summary>
    public static float[] Steady(int rate, double seconds, IEnumerable<(double Hertz, double Amplitude)> partials)
    {
        float[] samples = new float[(int)(rate * seconds)];
        foreach (var (index, (hertz, amplitude)) in partials.Index())
        {
            Complex phasor = Complex.FromPolarCoordinates(amplitude, index * index), turn = Complex.FromPolarCoordinates(1, Math.Tau * hertz / rate);
            for (int at = 0; at < samples.Length; at++, phasor *= turn)
            {
                samples[at] += (float)phasor.Real;
            }
        }

        return samples;
    }

    /// <summary>Two to five tempered tones, none an octave from another, so that no two partials coincide.</summary>
    public static (double Hertz, double Amplitude)[] Chord(Random random)
    {
        int harmonics = random.Next(6, 11);
        double slope = 0.8 + (0.6 * random.NextDouble());
        return [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Next(43, 80)).DistinctBy(key => key % 12)
            .SelectMany(key => Enumerable.Range(1, harmonics).Select(n => (n * Signals.Hertz(key), 0.06 / Math.Pow(n, slope))))];
    }

    public static float[] Vibrato(int rate, double seconds, double hertz, double cents, double perSecond, int harmonics = 12)
    {
        float[] samples = new float[(int)(rate * seconds)];
        double phase = 0;
        for (int at = 0; at < samples.Length; at++)
        {
            phase += Math.Tau * hertz / rate * double.Exp2(cents / 1200 * Math.Sin(Math.Tau * perSecond * at / rate));
            Complex turn = Complex.FromPolarCoordinates(1, phase), phasor = turn;
            for (int n = 1; n <= harmonics; n++, phasor *= turn)
            {
                samples[at] += (float)(0.1 / n * phasor.Imaginary);
            }
        }

        return samples;
    }

    /// <summary>Falls by about 3 dB an octave: the sum of white noise through low-pass filters two octaves apart.</summary>
    public static float[] PinkNoise(int count, int seed, double rms)
    {
        float[] white = Signals.Noise(count, seed), pink = new float[count];
        for (double share = 0.7; share > 0.002; share /= 4)
        {
            double level = 0;
            for (int at = 0; at < count; at++)
            {
                level += share * (white[at] - level);
                pink[at] += (float)(level / Math.Sqrt(share));
            }
        }

        float gain = (float)(rms / Rms(pink));
        return [.. pink.Select(sample => gain * sample)];
    }

    /// <summary>Bursts of noise, each dying in a twentieth of a second: a loud one on each beat at 120, and a soft one between.</summary>
    public static float[] Drums(int rate, int count, double rms)
    {
        float[] drums = [.. Signals.Noise(count, 9).Select((sample, at) =>
            sample * MathF.Exp(-(at % (rate / 4)) / (0.015f * rate)) * (at / (rate / 4) % 2 == 0 ? 1 : 0.1f))];
        float gain = (float)(rms / Rms(drums));
        return [.. drums.Select(sample => gain * sample)];
    }

    public static double Rms(float[] samples) => Math.Sqrt(samples.Average(sample => (double)sample * sample));
}
