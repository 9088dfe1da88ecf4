using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>
/// Finds the pitch standard of the audio input. The danger is hearing oneself: partials on the engine's own notes are ignored, and
/// those merely near them, which may be the band or a detuned synthesizer, move the reference once and are then kept on a leash.
/// </summary>
internal sealed unsafe class PitchFollower
{
    private const float LowestHertz = 80, HighestHertz = 4000;
    private const int MostPartials = 16;
    private const float OwnCents = 5, NearOwnCents = 45, LeashCents = 5;

    // A little over half a semitone, so that a band near the edge does not flip the reference.
    private const float FarthestCents = 55;

    private const float CentsPerSecond = 60;
    private const float StillCents = 0.4f;

    // A partial stands 18 dB over the bins around it, which noise does not reach.
    private const float ProminenceOctaves = 6;
    private const int SurroundingBins = 12;

    private readonly SemitoneHistogram foreign = new(), doubtful = new(), own = new();
    private float targetCents;
    private float? leashCents;

    public OwnPitches OwnPitches { get; } = new();

    /// <summary>From the concert pitch that the user set.</summary>
    public float Cents { get; private set; }

    /// <summary>Whether the latest hop held pitched sound, and not just noise.</summary>
    public bool HearsPitch { get; private set; }

    public void Hear(AudioAnalyzer analyzer, float concertHertz, float seconds)
    {
        foreign.Fade(seconds);
        doubtful.Fade(seconds);
        own.Fade(seconds);
        HearsPitch = Gather(analyzer, concertHertz, seconds);
        if (HearsPitch && foreign.TryFindMode(out float mode))
        {
            leashCents = Unwrap(mode);
            Aim(leashCents.Value);
        }
        else if (HearsPitch && doubtful.EvidenceSeconds > own.EvidenceSeconds && doubtful.TryFindMode(out mode))
        {
            leashCents ??= Unwrap(mode);
            Aim(Math.Clamp(Unwrap(mode), leashCents.Value - LeashCents, leashCents.Value + LeashCents));
        }

        Cents += Math.Clamp(targetCents - Cents, -CentsPerSecond * seconds, CentsPerSecond * seconds);
    }

    public void Reset()
    {
        foreign.Reset();
        doubtful.Reset();
        own.Reset();
        (Cents, targetCents, leashCents, HearsPitch) = (0, 0, null, false);
    }

    /// <summary>Compares logarithms, for which a float's bits can stand.</summary>
    private static bool IsProminent(ReadOnlySpan<float> power, int bin)
    {
        ReadOnlySpan<int> logs = MemoryMarshal.Cast<float, int>(power);
        int first = Math.Max(bin - SurroundingBins, 0), end = Math.Min(bin + SurroundingBins + 1, logs.Length);
        long sum = 0;
        foreach (int log in logs[first..end])
        {
            sum += log;
        }

        return logs[bin] - (sum / (end - first)) > ProminenceOctaves * (1 << 23);
    }

    private void Aim(float cents) => targetCents = Math.Abs(cents - targetCents) > StillCents ? cents : targetCents;

    private float Unwrap(float mode)
    {
        float nearest = mode - (100 * MathF.Round((mode - targetCents) / 100));
        return Math.Abs(nearest) > FarthestCents ? nearest - MathF.CopySign(100, nearest) : nearest;
    }

    private bool Gather(AudioAnalyzer analyzer, float concertHertz, float seconds)
    {
        Partials peaks = analyzer.Peaks;
        Span<(float Hertz, float Weight)> chosen = stackalloc (float, float)[MostPartials];
        float loudest = 0, total = 0;
        int count = 0;
        for (int at = 0; at < peaks.Count; at++)
        {
            loudest = float.MaxNative(loudest, peaks.Amplitude[at]);
        }

        for (int at = 0; at < peaks.Count && count < MostPartials && peaks.Hertz[at] < HighestHertz; at++)
        {
            float hertz = peaks.Hertz[at];
            if (hertz > LowestHertz && peaks.Amplitude[at] > loudest / 30 && IsProminent(analyzer.Power, (int)((hertz / analyzer.HertzPerBin) + 0.5f)))
            {
                // A bin is many cents wide in the bass, so low partials count for less.
                chosen[count] = (hertz, peaks.Amplitude[at] * Math.Min(hertz / 400, 1));
                total += chosen[count++].Weight;
            }
        }

        foreach ((float hertz, float weight) in chosen[..count])
        {
            float distance = OwnPitches.CentsFrom(hertz);
            (distance <= OwnCents ? own : distance <= NearOwnCents ? doubtful : foreign).Add(Pitch.CentsOfRatio(hertz / concertHertz), seconds * weight / total);
        }

        return count > 0;
    }
}
