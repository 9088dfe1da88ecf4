namespace RealtimeAnalysis.Engine.Sound;

/// <summary>One cycle of the built-in tone, with from one to eight harmonics. Exact harmonics are what let a tuning be heard.</summary>
internal static class Wavetables
{
    public const int IndexBits = 11;
    public const int MostHarmonics = 8;

    private static readonly float[][] Tables = [.. Enumerable.Range(0, MostHarmonics + 1).Select(Build)];

    /// <summary>The richest table that stays under half the sample rate. It has one sample to spare, for interpolation.</summary>
    public static float[] For(double cyclesPerSample) => Tables[(int)Math.Min(0.5 / cyclesPerSample, MostHarmonics)];

    private static float[] Build(int harmonics)
    {
        var table = new float[(1 << IndexBits) + 1];
        for (int harmonic = 1; harmonic <= harmonics; harmonic++)
        {
            double amplitude = Math.Pow(harmonic, -1.2);
            for (int at = 0; at < table.Length; at++)
            {
                table[at] += (float)(amplitude * Math.Sin(Math.Tau * harmonic * at / (1 << IndexBits)));
            }
        }

        return table;
    }
}
