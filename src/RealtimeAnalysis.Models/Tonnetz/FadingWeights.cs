using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Tonnetz;

/// <summary>For each pitch class, the seconds that it has sounded, with the past fading away.</summary>
internal struct FadingWeights
{
    // Far above the subnormal numbers into which a decay would otherwise sink, and which are slow.
    private const float Forgotten = 1e-9f;

    public Twelve<float> Values;

    /// <summary>Lets <paramref name="seconds"/> pass while each pitch class sounds at its strength.</summary>
    public void Advance(ReadOnlySpan<float> strengths, float seconds, float memorySeconds)
    {
        float kept = MathF.Exp(-seconds / memorySeconds);
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            float value = (Values[pitchClass] * kept) + (strengths[pitchClass] * seconds);
            Values[pitchClass] = value < Forgotten ? 0 : value;
        }
    }
}
