namespace RealtimeAnalysis.Engine.Sound;

/// <summary>One tone. Its phase never jumps, and its pitch and level approach their targets, so that nothing clicks.</summary>
internal sealed class Oscillator
{
    private const float SilentLevel = 1e-5f;
    private const int FractionBits = 32 - Wavetables.IndexBits;
    private const double PhaseUnits = 4294967296.0;

    // Fast enough to follow a finger, slow enough not to be heard as a step.
    private const double PitchSeconds = 0.004;

    private float[] table = Wavetables.For(1);
    private uint phase;
    private double step, targetStep, pitchRate;
    private float targetLevel, levelRate;

    /// <summary>The note or finger that plays it, until that lets go.</summary>
    public object? Owner { get; set; }

    public float Level { get; private set; }

    public bool IsActive => Level > 0 || targetLevel > 0;

    /// <param name="highestHertz">The highest that it is likely to be bent to.</param>
    public void Start(double hertz, double highestHertz, double sampleRate)
    {
        // A stolen oscillator keeps its waveform, since a change of it would click.
        table = IsActive ? table : Wavetables.For(highestHertz / sampleRate);
        pitchRate = 1 - Math.Exp(-1 / (PitchSeconds * sampleRate));
        Tune(hertz, sampleRate);
        step = targetStep;
    }

    public void Tune(double hertz, double sampleRate) => targetStep = Math.Min(hertz / sampleRate, 0.499) * PhaseUnits;

    /// <param name="rate">The share of the remaining way that each sample covers.</param>
    public void Fade(float level, float rate) => (targetLevel, levelRate) = (level < SilentLevel ? 0 : level, rate);

    public void Silence() => (Level, targetLevel, phase, Owner) = (0, 0, 0, null);

    public void AddTo(Span<float> mix)
    {
        (float[] wave, uint at, double stride, float level) = (table, phase, step, Level);
        foreach (ref float sample in mix)
        {
            uint index = at >> FractionBits;
            float fraction = (int)(at & ((1 << FractionBits) - 1)) * (1f / (1 << FractionBits));
            level += (targetLevel - level) * levelRate;
            stride += (targetStep - stride) * pitchRate;
            sample += level * (wave[index] + (fraction * (wave[index + 1] - wave[index])));
            at += (uint)double.ConvertToIntegerNative<long>(stride);
            if (targetLevel == 0 && level < SilentLevel)
            {
                (level, at) = (0, 0);
                break;
            }
        }

        (phase, step, Level) = (at, stride, level);
    }
}
