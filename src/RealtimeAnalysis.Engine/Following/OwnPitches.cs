namespace RealtimeAnalysis.Engine.Following;

/// <summary>The pitches that the engine has lately had played, which may come back through the audio input.</summary>
internal sealed class OwnPitches
{
    // Long enough for a release and a room.
    private const double RingSeconds = 2;

    // Past this, the pitch that has been silent longest is forgotten.
    private const int Capacity = 48;

    private readonly (float Hertz, double LastSeconds)[] pitches = new (float, double)[Capacity];
    private int count;

    public void Note(float hertz, double seconds)
    {
        int slot = count, oldest = 0;
        for (int at = 0; at < count; at++)
        {
            slot = Math.Abs(pitches[at].Hertz - hertz) < 0.001f * hertz ? at : slot;
            oldest = pitches[at].LastSeconds < pitches[oldest].LastSeconds ? at : oldest;
        }

        slot = slot == Capacity ? oldest : slot;
        pitches[slot] = (slot < count && slot != oldest ? pitches[slot].Hertz : hertz, seconds);
        count = Math.Max(count, slot + 1);
    }

    public void Expire(double seconds)
    {
        for (int at = count - 1; at >= 0; at--)
        {
            if (seconds - pitches[at].LastSeconds > RingSeconds)
            {
                pitches[at] = pitches[--count];
            }
        }
    }

    /// <summary>How far a partial is from the nearest harmonic of them, or of a sub-oscillator an octave down.</summary>
    public float CentsFrom(float hertz)
    {
        float least = 1;
        foreach ((float own, _) in pitches.AsSpan(0, count))
        {
            float ratio = hertz / own, harmonic = ratio < 0.75f ? 0.5f : MathF.Round(ratio);
            least = float.MinNative(least, Math.Abs((ratio / harmonic) - 1));
        }

        // Near 1, a ratio's logarithm is its distance from 1.
        return least * 1731;
    }
}
