using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>
/// Leads the reference to the pitch standard of the audio input. One danger is hearing oneself: partials on the engine's own notes are
/// ignored, and those merely near them, which may be the band or a detuned synthesizer, move the reference once and are then kept on a
/// leash. The other is that a standard is known only to within a semitone, so the reference goes to the one that lies nearest.
/// </summary>
internal sealed unsafe class PitchFollower(NativeArena arena)
{
    // A plucked bass is often ten cents out, and high partials are mostly overtones: the middle says where the pitch is.
    private const float LowestHertz = 80, FirstFullHertz = 300, LastFullHertz = 1000, HighestHertz = 4000;

    // Of the strongest amplitude. Weaker partials would weigh next to nothing.
    public const float LeastShare = 0.05f;

    private const float OwnCents = 5, NearOwnCents = 45, LeashCents = 5;
    private const double LeastForeignShare = 0.2;
    private const float LeastConfidence = 0.5f, ClearConfidence = 0.75f;

    // Well over half a semitone, so that a band near the edge, or sinking past it, is not taken for one a semitone away.
    private const float FarthestCents = 70;

    // After a clear change the reference may go the long way round towards concert pitch, as from 446 to 432 Hz, but no further.
    private const float WidestChangeCents = 60;

    // A standard this far from concert pitch is rather a semitone the other way, and near it.
    private const float MistakenCents = 85;

    // What lies 40 dB under the band is the hum between its songs. The band's level is forgotten by 2 dB a minute.
    private const double LeastShareOfBand = 1e-4, BandLevelKept = 0.998;

    // After such a pause, with no note of our own, what comes next is a new piece.
    private const float PauseSeconds = 5;

    private const float CentsPerSecond = 60, CentsPerSecondUnderNotes = 25;
    private const float StillCents = 0.4f;

    private readonly StandardTracker foreign = new(arena), doubtful = new(arena);
    private SemitoneCircle foreignNow, doubtfulNow;
    private double ownWeight, bandWeight;
    private float targetCents, settledCents, stretchSeconds, idleSeconds;
    private float? leashCents;
    private bool isAfterPause = true, isHum;

    public OwnPitches OwnPitches { get; } = new();

    /// <summary>From the concert pitch that the user set.</summary>
    public float Cents { get; private set; }

    /// <summary>The standard that is heard, likewise. The reference follows it only while the confidence is a half or more.</summary>
    public float HeardCents { get; private set; }

    public float Confidence { get; private set; }

    /// <param name="partials">Null in silence and noise, in which time stands still.</param>
    public void Hear(Partials? partials, float concertHertz, float seconds, bool hasNotes)
    {
        float idleBefore = idleSeconds;
        idleSeconds = (partials is null || isHum) && !hasNotes ? Math.Min(idleSeconds + seconds, PauseSeconds) : 0;
        if (idleSeconds == PauseSeconds && idleBefore < PauseSeconds)
        {
            Forget();
        }

        if (partials is not null)
        {
            Gather(partials, concertHertz);
            stretchSeconds += seconds;
        }

        if (stretchSeconds >= StandardTracker.StretchSeconds)
        {
            stretchSeconds -= StandardTracker.StretchSeconds;
            EndStretch(hasNotes);
        }

        float step = seconds * (hasNotes ? CentsPerSecondUnderNotes : CentsPerSecond);
        Cents += Math.Clamp(targetCents - Cents, -step, step);
    }

    /// <summary>How much a partial says about the standard.</summary>
    public static double WeightOf(float hertz, float amplitude)
    {
        double rise = Math.Min(hertz / FirstFullHertz, 1), shaped = amplitude * rise * rise * Math.Min(LastFullHertz / hertz, 1);
        return hertz is >= LowestHertz and < HighestHertz ? shaped * shaped : 0;
    }

    public void Reset()
    {
        Forget();
        (Cents, targetCents, HeardCents, leashCents, bandWeight) = (0, 0, 0, null, 0);
    }

    private void Forget()
    {
        foreign.Reset();
        doubtful.Reset();
        (foreignNow, doubtfulNow, ownWeight, stretchSeconds, Confidence, isAfterPause) = (default, default, 0, 0, 0, true);
    }

    private void Gather(Partials partials, float concertHertz)
    {
        float least = LeastShare * partials.StrongestAmplitude();
        for (int at = 0; at < partials.Count && partials.Hertz[at] < HighestHertz; at++)
        {
            float hertz = partials.Hertz[at];
            if (partials.Amplitude[at] < least || WeightOf(hertz, partials.Amplitude[at]) is not (> 0 and double weight))
            {
                continue;
            }

            float distance = OwnPitches.CentsFrom(hertz);
            if (distance <= OwnCents)
            {
                ownWeight += weight;
            }
            else
            {
                ref SemitoneCircle kind = ref distance <= NearOwnCents ? ref doubtfulNow : ref foreignNow;
                kind.Add(Pitch.CentsOfRatio(hertz / concertHertz), weight);
            }
        }
    }

    private void EndStretch(bool hasNotes)
    {
        double weight = foreignNow.Weight + doubtfulNow.Weight + ownWeight;
        bandWeight = Math.Max(weight, bandWeight > 1e-30 ? BandLevelKept * bandWeight : 0);
        isHum = weight <= LeastShareOfBand * bandWeight;
        if (isHum)
        {
            (foreignNow, doubtfulNow, ownWeight) = (default, default, 0);
            return;
        }

        bool isForeign = foreignNow.Weight > LeastForeignShare * weight;
        bool isDoubtful = doubtfulNow.Weight > ownWeight + foreignNow.Weight;
        Feed(foreign, foreignNow, isForeign);
        Feed(doubtful, doubtfulNow, isDoubtful);
        (foreignNow, doubtfulNow, ownWeight) = (default, default, 0);

        StandardTracker leader = foreign.Confidence >= Math.Min(LeastConfidence, doubtful.Confidence) ? foreign : doubtful;
        Confidence = leader.Confidence;
        if (!(leader == foreign ? isForeign : isDoubtful))
        {
            return;
        }

        settledCents = leader.HasChangedLately ? settledCents : targetCents;
        HeardCents = Unwrap(leader, hasNotes);
        if (Confidence >= LeastConfidence)
        {
            leashCents = leader == foreign ? HeardCents : leashCents ?? HeardCents;
            float aim = Math.Clamp(Math.Clamp(HeardCents, leashCents.Value - LeashCents, leashCents.Value + LeashCents), -FarthestCents, FarthestCents);
            (targetCents, isAfterPause) = (Math.Abs(aim - targetCents) > StillCents ? aim : targetCents, false);
        }
    }

    private static void Feed(StandardTracker tracker, in SemitoneCircle heard, bool isEnough)
    {
        if (isEnough)
        {
            tracker.Hear(heard);
        }
        else
        {
            tracker.Pass();
        }
    }

    private float Unwrap(StandardTracker tracker, bool hasNotes)
    {
        float nearest = targetCents + SemitoneCircle.Between(targetCents, tracker.Cents), plainest = SemitoneCircle.Between(0, tracker.Cents);
        bool isNewPiece = isAfterPause && !hasNotes && Math.Abs(nearest) > WidestChangeCents;
        bool isRetuning = tracker.HasChangedLately && tracker.Confidence > ClearConfidence && Math.Abs(plainest - settledCents) <= WidestChangeCents;
        return isNewPiece || isRetuning || Math.Abs(nearest) > MistakenCents ? plainest : nearest;
    }
}
