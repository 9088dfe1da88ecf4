using System.Numerics;

namespace RealtimeAnalysis.Tests;

/// <summary>Makes and measures test sounds, without the product's own analysis.</summary>
internal static class Signals
{
    public static float[] Sines(double sampleRate, double seconds, params (double Hertz, double Amplitude)[] partials)
    {
        var samples = new float[(int)(sampleRate * seconds)];
        foreach (var (index, (hertz, amplitude)) in partials.Index())
        {
            for (int n = 0; n < samples.Length; n++)
            {
                samples[n] += (float)(amplitude * Math.Sin((Math.Tau * hertz * n / sampleRate) + index));
            }
        }

        return samples;
    }

    /// <summary>Tones whose n-th partial has amplitude 0.1 / n.</summary>
    public static float[] Tones(double sampleRate, double seconds, params double[] fundamentals) =>
        Sines(sampleRate, seconds, [.. fundamentals.SelectMany(hertz => Enumerable.Range(1, 8).Select(n => (hertz * n, 0.1 / n)))]);

    public static float[] Noise(int count, int seed, float amplitude = 0.5f)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => amplitude * ((2 * random.NextSingle()) - 1))];
    }

    /// <summary>The amplitude of the sine at one frequency, by a plain Fourier sum under a Hann window.</summary>
    public static double Amplitude(float[] samples, double sampleRate, double hertz)
    {
        Complex sum = 0, phasor = 1, window = 1;
        Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * hertz / sampleRate), windowTurn = Complex.FromPolarCoordinates(1, Math.Tau / samples.Length);
        foreach (float sample in samples)
        {
            (sum, phasor, window) = (sum + (phasor * (sample * (1 - window.Real))), phasor * turn, window * windowTurn);
        }

        return 2 * sum.Magnitude / samples.Length;
    }

    /// <summary>How far from a key the strongest partial within half a semitone lies. It must be audible.</summary>
    public static double CentsNear(float[] samples, double sampleRate, double key)
    {
        double best = 0;
        for (double step = 2.5, reach = 50; step > 0.005; reach = step, step /= 5)
        {
            best = Enumerable.Range(0, 1 + (int)Math.Round(2 * reach / step)).Select(index => best - reach + (index * step)).ToArray().MaxBy(Level);
        }

        return Level(best) > 0.002 ? best : throw new InvalidOperationException($"Nothing sounds near key {key:0.##}.");

        double Level(double cents) => Amplitude(samples, sampleRate, Hertz(key + (cents / 100)));
    }

    public static double Hertz(double key) => 440 * Math.Pow(2, (key - 69) / 12);

    public static double Cents(double ratio) => 1200 * Math.Log2(ratio);
}
