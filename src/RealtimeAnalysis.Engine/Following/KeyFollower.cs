using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>Follows the key of the last few bars, slowly enough that one borrowed chord does not change it.</summary>
internal sealed class KeyFollower
{
    private const float MemorySeconds = 10;
    private const float CheckSeconds = 0.1f;
    private const float ProofSeconds = 0.8f;
    private const float ClearLead = 0.02f;

    private FadingWeights weights;
    private float uncheckedSeconds, challengedSeconds;
    private MusicalKey challenger;

    /// <summary>Null until something has sounded.</summary>
    public MusicalKey? Key { get; private set; }

    /// <summary>Takes a stretch of sound, and tells whether the key changed. Time stands still in silence.</summary>
    public bool Hear(ReadOnlySpan<float> strengths, float seconds)
    {
        if (!strengths.ContainsAnyExcept(0))
        {
            return false;
        }

        weights.Advance(strengths, seconds, MemorySeconds);
        uncheckedSeconds += seconds;
        if (uncheckedSeconds < CheckSeconds && Key is not null)
        {
            return false;
        }

        MusicalKey best = KeyFinder.Find(weights.Values);
        bool leads = Key is { } current && KeyFinder.Score(weights.Values, best) > KeyFinder.Score(weights.Values, current) + ClearLead;
        (challengedSeconds, challenger, uncheckedSeconds) = (leads && best == challenger ? challengedSeconds + uncheckedSeconds : 0, best, 0);
        if (Key is not null && challengedSeconds < ProofSeconds)
        {
            return false;
        }

        Key = best;
        return true;
    }

    /// <summary>The key stands until another has proved itself.</summary>
    public void Reset() => (weights, uncheckedSeconds, challengedSeconds) = (default, 0, 0);
}
