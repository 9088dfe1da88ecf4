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

    /// <summary>Checks that a tone sounds within a fifth of a cent of a frequency.</summary>
    public static void AssertPitch(double hertz, float[] samples) => Assert.Equal(0, Signals.CentsNear(samples, 48_000, 69 + (Signals.Cents(hertz / 440) / 100)), 0.2);
}
