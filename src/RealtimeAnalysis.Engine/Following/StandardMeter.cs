using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>The pitch standard of a whole recording, weighed as the live follower weighs it.</summary>
/// <remarks>It belongs to one thread at a time.</remarks>
[Experimental("RTA001")]
public sealed class StandardMeter
{
    // Below this, the music keeps to no tempered scale.
    private const float LeastAgreement = 0.15f;

    private SemitoneCircle heard;

    /// <summary>The A within half a semitone of 440 Hz; null if the partials agree on none.</summary>
    public float? Hertz => heard.Agreement >= LeastAgreement ? Pitch.HertzOfCents(SemitoneCircle.Between(0, heard.Cents)) : null;

    /// <summary>Takes in the latest reading.</summary>
    public void Hear(AudioAnalyzer analyzer)
    {
        float least = PitchFollower.LeastShare * analyzer.Partials.StrongestAmplitude();
        ReadOnlySpan<float> hertz = analyzer.PitchClasses.ContainsAnyExcept(0) ? analyzer.PartialHertz : [], amplitudes = analyzer.PartialAmplitudes;
        for (int at = 0; at < hertz.Length; at++)
        {
            if (amplitudes[at] >= least && PitchFollower.WeightOf(hertz[at], amplitudes[at]) is > 0 and double weight)
            {
                heard.Add(Pitch.CentsOfHertz(hertz[at]), weight);
            }
        }
    }
}
