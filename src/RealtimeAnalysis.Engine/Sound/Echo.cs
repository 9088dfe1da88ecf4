using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Sound;

/// <summary>The strip's delay.</summary>
internal sealed unsafe class Echo(double sampleRate, NativeArena arena)
{
    private const double DelaySeconds = 0.3, FadeSeconds = 0.02;
    private const float Feedback = 0.45f;
    private const float Inaudible = 1e-6f;

    private readonly int length = (int)(DelaySeconds * sampleRate);
    private readonly float* line = arena.Allocate<float>((int)(DelaySeconds * sampleRate));
    private int position;
    private int samplesLeft;
    private int fadeLeft;

    private int FadeLength => (int)(FadeSeconds * sampleRate);

    public bool IsRinging => samplesLeft > 0;

    /// <param name="send">How much of the sample is echoed.</param>
    public float Process(float sample, float send)
    {
        if (fadeLeft > 0)
        {
            return sample + Fade();
        }

        float echo = line[position], stored = (sample * send) + (echo * Feedback);
        bool isAudible = Math.Abs(stored) > Inaudible;
        line[position] = isAudible ? stored : 0;
        samplesLeft = isAudible ? length : Math.Max(samplesLeft - 1, 0);
        position = position + 1 == length ? 0 : position + 1;
        return sample + echo;
    }

    public void FadeOut() => fadeLeft = IsRinging && fadeLeft == 0 ? FadeLength : fadeLeft;

    public void Reset()
    {
        new Span<float>(line, length).Clear();
        (samplesLeft, fadeLeft) = (0, 0);
    }

    private float Fade()
    {
        float echo = line[position] * --fadeLeft / FadeLength;
        position = position + 1 == length ? 0 : position + 1;
        if (fadeLeft == 0)
        {
            Reset();
        }

        return echo;
    }
}
