using System.Numerics;
using RealtimeAnalysis.Offline.Audio;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Reads, writes and measures recordings, without the engine's own analysis.</summary>
internal static class Sound
{
    public static float[] Read(string path)
    {
        using var reader = AudioReader.Open(path, warning => Assert.Fail(warning));
        List<float> samples = [];
        float[] left = new float[4096], right = new float[4096];
        while (reader.ReadStereo(left, right) is > 0 and int count)
        {
            samples.AddRange(left[..count]);
        }

        return [.. samples];
    }

    public static string Write(string path, int sampleRateHertz, float[] samples)
    {
        using var file = File.Create(path);
        using var wave = new WaveWriter(file, sampleRateHertz, channels: 1, WaveEncoding.Float32);
        wave.Write(samples);
        return path;
    }

    public static float Peak(IEnumerable<float> samples) => samples.Max(Math.Abs);

    /// <summary>The amplitude of the sine at one frequency, under a Hann window.</summary>
    public static double Amplitude(float[] samples, double hertz, int sampleRateHertz = 48_000)
    {
        Complex sum = 0, turn = 1, step = Complex.FromPolarCoordinates(1, Math.Tau * hertz / sampleRateHertz);
        for (int at = 0; at < samples.Length; at++, turn *= step)
        {
            sum += samples[at] * (1 - Math.Cos(Math.Tau * at / samples.Length)) * turn;
        }

        return 2 * sum.Magnitude / samples.Length;
    }

    /// <summary>Checks that a tone sounds within a fifth of a cent of a frequency.</summary>
    public static void AssertPitch(double hertz, float[] samples) => Assert.Equal(0, Signals.Cents(HertzNear(samples, hertz) / hertz), 0.2);

    /// <summary>The frequency of the strongest sine within 60 cents, which must be audible.</summary>
    public static double HertzNear(float[] samples, double hertz, int sampleRateHertz = 48_000)
    {
        foreach (double stepCents in new[] { 5, 0.5, 0.05 })
        {
            hertz = Enumerable.Range(-12, 25).Select(step => hertz * Math.Pow(2, step * stepCents / 1200)).MaxBy(near => Amplitude(samples, near, sampleRateHertz));
        }

        Assert.True(Amplitude(samples, hertz, sampleRateHertz) > 0.002, $"Nothing sounds near {hertz:F1} Hz.");
        return hertz;
    }
}
