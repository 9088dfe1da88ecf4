using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Models.Roughness;

/// <summary>
/// Follows the strongest beats from one set of partials to the next. A bowed or sung note in a room splits into partials that beat at
/// another rate every moment, which nobody hears as a beat; so a beat is reported only once it has kept its place and rate.
/// </summary>
internal sealed unsafe class BeatTracker
{
    /// <summary>Past this, the weakest are left out.</summary>
    public const int Most = 6;

    private const int MostCandidates = 12;

    // A slower beat does not finish a sixth of its cycle in the history, and a faster one is heard as roughness.
    private const float SlowestPerSecond = 0.7f, FastestPerSecond = 30;

    // In the bass, partials more than a tone apart are heard as two pitches.
    private const float WidestShare = 0.13f;

    // A dip of 1.4 dB.
    private const float LeastDepth = 0.15f;

    private const float LeastShareOfStrongest = 0.01f;

    // A tenth of a second at the usual window.
    private const int SteadyAge = 5;

    private readonly Beat[] steady = new Beat[Most];
    private Candidate[] now = new Candidate[MostCandidates], before = new Candidate[MostCandidates];
    private int count, steadyCount;

    /// <summary>The strongest first. Strength is the weaker partial's amplitude times the depth.</summary>
    public ReadOnlySpan<Beat> Beats => steady.AsSpan(0, steadyCount);

    public void Reset() => count = steadyCount = 0;

    public void Follow(Partials partials)
    {
        (now, before) = (before, now);
        ReadOnlySpan<Candidate> earlier = before.AsSpan(0, count);
        count = steadyCount = 0;
        Collect(partials);
        foreach (ref Candidate candidate in now.AsSpan(0, count))
        {
            foreach (ref readonly Candidate old in earlier)
            {
                if (old.Continues(candidate.Beat))
                {
                    candidate.Succeed(old);
                    break;
                }
            }

            if (candidate.Age >= SteadyAge && steadyCount < Most)
            {
                steady[steadyCount++] = candidate.Beat;
            }
        }
    }

    private void Collect(Partials partials)
    {
        float* hertz = partials.Hertz, amplitude = partials.Amplitude;
        float least = LeastShareOfStrongest * partials.StrongestAmplitude();
        for (int lower = 0; lower < partials.Count - 1; lower++)
        {
            for (int upper = lower + 1; hertz[upper] - hertz[lower] <= FastestPerSecond; upper++)
            {
                float weaker = float.MinNative(amplitude[lower], amplitude[upper]), apart = hertz[upper] - hertz[lower];
                float depth = 2 * weaker / (amplitude[lower] + amplitude[upper]);
                if ((apart >= SlowestPerSecond) & (apart <= WidestShare * hertz[lower]) & (depth >= LeastDepth) & (weaker >= least))
                {
                    Insert(new Candidate(new Beat(hertz[lower] + (apart / 2), apart, depth), weaker * depth));
                }
            }
        }
    }

    private void Insert(in Candidate candidate)
    {
        if (count == MostCandidates && candidate.Strength <= now[count - 1].Strength)
        {
            return;
        }

        count = Math.Min(count + 1, MostCandidates);
        int at = count - 1;
        for (; at > 0 && now[at - 1].Strength < candidate.Strength; at--)
        {
            now[at] = now[at - 1];
        }

        now[at] = candidate;
    }

    private struct Candidate(Beat beat, float strength)
    {
        // Slow, so that a rate which wanders a little at every step still leaves it behind.
        private const float UsualShare = 0.2f;

        public readonly Beat Beat = beat;
        public readonly float Strength = strength;
        public float UsualHertz = beat.Hertz, UsualPerSecond = beat.PerSecond;

        /// <summary>How many times in a row it was seen before.</summary>
        public int Age;

        public readonly bool Continues(Beat next)
        {
            float leeway = 0.4f + (0.04f * UsualPerSecond);
            return Math.Abs(next.Hertz - UsualHertz) < 1.5f * leeway && Math.Abs(next.PerSecond - UsualPerSecond) < leeway;
        }

        public void Succeed(in Candidate old)
        {
            UsualHertz = old.UsualHertz + (UsualShare * (Beat.Hertz - old.UsualHertz));
            UsualPerSecond = old.UsualPerSecond + (UsualShare * (Beat.PerSecond - old.UsualPerSecond));
            Age = Math.Min(old.Age + 1, SteadyAge);
        }
    }
}
