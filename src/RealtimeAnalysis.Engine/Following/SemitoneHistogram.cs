namespace RealtimeAnalysis.Engine.Following;

/// <summary>Where within the semitone recent partials have lain: a circle of 100 cents that fades.</summary>
internal sealed class SemitoneHistogram
{
    // Wide enough to gather a note's fifths with its octaves, and too narrow for its thirds and sevenths.
    private const int KernelCents = 8;

    private const float MemorySeconds = 0.9f;
    private const float LeastEvidenceSeconds = 0.3f;

    // Partials spread evenly would give 0.11.
    private const float LeastAgreement = 0.25f;

    private readonly float[] bins = new float[100];

    public float EvidenceSeconds { get; private set; }

    public void Fade(float seconds)
    {
        float kept = MathF.Exp(-seconds / MemorySeconds);
        EvidenceSeconds = EvidenceSeconds < 1e-4f ? 0 : EvidenceSeconds * kept;
        foreach (ref float bin in bins.AsSpan())
        {
            bin = bin < 1e-9f ? 0 : bin * kept;
        }
    }

    public void Add(float cents, float seconds)
    {
        float place = cents - (100 * MathF.Floor(cents / 100));
        for (int bin = (int)place - KernelCents + 1; bin <= (int)place + KernelCents; bin++)
        {
            float distance = (bin - place) / KernelCents;
            bins[(bin + 100) % 100] += seconds * (1 - (distance * distance));
        }

        EvidenceSeconds += seconds;
    }

    /// <summary>The place, from about 0 to 100, on which enough of the partials agree.</summary>
    public bool TryFindMode(out float cents)
    {
        int top = 0;
        for (int bin = 1; bin < 100; bin++)
        {
            top = bins[bin] > bins[top] ? bin : top;
        }

        float below = bins[(top + 99) % 100], above = bins[(top + 1) % 100];
        cents = top + (0.5f * (above - below) / Math.Max((2 * bins[top]) - above - below, 1e-9f));
        return EvidenceSeconds >= LeastEvidenceSeconds && bins[top] >= LeastAgreement * EvidenceSeconds;
    }

    public void Reset()
    {
        bins.AsSpan().Clear();
        EvidenceSeconds = 0;
    }
}
