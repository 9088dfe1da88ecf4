namespace RealtimeAnalysis.Models.Roughness;

/// <summary>Pantelis Vassilakis' model of the roughness of sinusoids (2001). A full-scale sine has amplitude 1.</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
/// <example>
/// <code>
/// double roughness = Vassilakis.Pair(440, 1, 460, 1);
/// </code>
/// </example>
public static class Vassilakis
{
    internal const double LoudnessExponent = 0.1;
    internal const double FluctuationExponent = 3.11;
    internal const double SlowDecay = 3.5;
    internal const double FastDecay = 5.75;
    internal const double BandSlope = 0.0207 / 0.24;
    internal const double BandHertzAtZero = 18.96 / 0.24;

    /// <summary>The roughness of two sinusoids. A sound's roughness is the sum over each unordered pair of its partials.</summary>
    public static double Pair(double firstHertz, double firstAmplitude, double secondHertz, double secondAmplitude)
    {
        double weaker = Math.Min(firstAmplitude, secondAmplitude);
        if (weaker <= 0)
        {
            return 0;
        }

        double distance = BandsPerHertz(Math.Min(firstHertz, secondHertz)) * Math.Abs(secondHertz - firstHertz);
        return Math.Pow(firstAmplitude * secondAmplitude, LoudnessExponent)
            * 0.5 * Math.Pow(2 * weaker / (firstAmplitude + secondAmplitude), FluctuationExponent)
            * (Math.Exp(-SlowDecay * distance) - Math.Exp(-FastDecay * distance));
    }

    /// <summary>The model's s, which scales a difference in frequency to the critical band at the lower partial.</summary>
    internal static double BandsPerHertz(double lowerHertz) => 1 / ((BandSlope * lowerHertz) + BandHertzAtZero);
}
