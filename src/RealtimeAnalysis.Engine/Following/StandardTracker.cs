using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>
/// Estimates a pitch standard from stretches of a quarter of a second. A band's standard hardly moves while each of its notes strays,
/// so the memory is long, and longer still where the notes agree badly. It is dropped when the latest stretches agree with each other
/// on another standard, by more than they and the earlier ones scatter: that finds a retuned drone quickly, and ignores one sour note.
/// </summary>
internal sealed unsafe class StandardTracker(NativeArena arena)
{
    public const float StretchSeconds = 0.25f;

    // Short enough to lag a choir that sinks half a cent a second by under three.
    private const float MemorySeconds = 5;

    // Below this the memory grows, up to four times.
    private const float GoodAgreement = 0.35f;

    // Agreement times the root of the seconds heard: a band reaches this in about ten seconds, and a drone in one and a half.
    private const float SureEvidence = 1.2f;

    // Louder playing counts for more, but within this factor of the usual: a last chord must not outweigh the piece.
    private const double MostGain = 8;

    // The estimate stands still while the mean wavers by less than the notes' scatter explains.
    private const float PlayOfScatter = 0.2f, MostPlayCents = 1;

    private const int Kept = 80, ShortestChange = 5, LongestChange = 20;

    // One long note is no standard to have changed from.
    private const int ShortestBefore = 12;

    private const float LeastChangeCents = 3;

    // The latest first.
    private readonly Stretch* stretches = arena.Allocate<Stretch>(Kept);
    private SemitoneCircle memory;
    private float heardSeconds;
    private int count, countSinceChange;

    /// <summary>Known only to within a semitone.</summary>
    public float Cents { get; private set; }

    /// <summary>From 0 to 1.</summary>
    public float Confidence => Math.Min(1, memory.Agreement * MathF.Sqrt(heardSeconds) / SureEvidence);

    /// <summary>Whether a change was proved that began within the last five seconds or so.</summary>
    public bool HasChangedLately => countSinceChange <= LongestChange && countSinceChange < count;

    public void Reset() => (memory, heardSeconds, count, countSinceChange, Cents) = (default, 0, 0, 0, 0);

    /// <summary>Lets a stretch go by that was pitched, but held too little for this tracker.</summary>
    public void Pass()
    {
        float slowness = Math.Clamp(GoodAgreement / Math.Max(memory.Agreement, 0.01f), 1, 2);
        float kept = MathF.Exp(-StretchSeconds / (MemorySeconds * slowness * slowness));
        (memory, heardSeconds) = (memory.Faded(kept), heardSeconds < 1e-6f ? 0 : heardSeconds * kept);
    }

    public void Hear(in SemitoneCircle heard)
    {
        Pass();
        double usual = heardSeconds > 1 ? memory.Weight * StretchSeconds / heardSeconds : heard.Weight;
        Between(0, Kept - 1).CopyTo(Between(1, Kept));
        stretches[0] = new Stretch(heard, heard.Cents, heard.Agreement, 0);
        (count, countSinceChange) = (Math.Min(count + 1, Kept), Math.Min(countSinceChange + 1, Kept));
        memory.Add(heard, Math.Clamp(heard.Weight, usual / MostGain, usual * MostGain) / heard.Weight);
        heardSeconds += StretchSeconds;
        int since = FindChange();
        if (since > 0)
        {
            StartAnew(since);
        }

        float mean = stretches[0].Standard = memory.Cents;
        float play = since > 0 ? 0 : Math.Min(MostPlayCents, PlayOfScatter * Scatter(0, count, centre: null));
        Cents = mean + Math.Clamp(SemitoneCircle.Between(mean, Cents), -play, play);
    }

    private void StartAnew(int since)
    {
        (memory, heardSeconds, countSinceChange) = (default, since * StretchSeconds, since);
        foreach (ref readonly Stretch stretch in Between(0, since))
        {
            memory.Add(stretch.Heard, 1);
        }

        // The stretch in which the change fell belongs to neither side.
        stretches[since].Agreement = 0;
        foreach (ref Stretch stretch in Between(0, since + 1))
        {
            stretch.Standard = memory.Cents;
        }
    }

    /// <summary>How many of the latest stretches belong to a new standard, or 0.</summary>
    private int FindChange()
    {
        (int Since, float Margin) best = (0, 1);
        float sum = 0, weight = 1e-6f, anchor = stretches[Math.Min(count, ShortestChange) / 2].Cents;
        for (int since = 1; since <= Math.Min(LongestChange, Math.Min(count - ShortestBefore, countSinceChange - 1)); since++)
        {
            ref readonly Stretch oldest = ref stretches[since - 1];
            (sum, weight) = (sum + (oldest.Agreement * SemitoneCircle.Between(anchor, oldest.Cents)), weight + oldest.Agreement);
            float now = anchor + (sum / weight), moved = Math.Abs(SemitoneCircle.Between(stretches[since].Standard, now));
            if (since >= ShortestChange && moved > LeastChangeCents)
            {
                float scatter = Math.Max(Scatter(0, since, now), Scatter(since + 1, count, centre: null));
                float margin = moved / (LeastChangeCents + (scatter * (2 + ((float)ShortestChange / since))));
                best = margin > best.Margin ? (since, margin) : best;
            }
        }

        return best.Since;
    }

    /// <param name="centre">Null for the standard of each stretch's own time.</param>
    private float Scatter(int from, int end, float? centre)
    {
        float sum = 0, weight = 1e-6f;
        foreach (ref readonly Stretch stretch in Between(from, end))
        {
            float away = SemitoneCircle.Between(centre ?? stretch.Standard, stretch.Cents);
            (sum, weight) = (sum + (stretch.Agreement * away * away), weight + stretch.Agreement);
        }

        return MathF.Sqrt(sum / weight);
    }

    private Span<Stretch> Between(int from, int end) => new(stretches + from, end - from);

    private record struct Stretch(SemitoneCircle Heard, float Cents, float Agreement, float Standard);
}
