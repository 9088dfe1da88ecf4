using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>Sinusoids in rising order of frequency. A full-scale sine has amplitude 1.</summary>
internal sealed unsafe class Partials(int capacity, NativeArena arena)
{
    /// <summary>The largest capacity: three sinusoids in each peak.</summary>
    public const int Most = 3 * LocalMaxima.Most;

    /// <summary>Vector loads may run this far past <see cref="Count"/>, into harmless values.</summary>
    public const int Padding = 8;

    public int Count { get; private set; }

    public float* Hertz { get; } = arena.Allocate<float>(capacity + Padding);

    public float* Amplitude { get; } = arena.Allocate<float>(capacity + Padding);

    public float StrongestAmplitude()
    {
        float strongest = 0;
        for (int at = 0; at < Count; at++)
        {
            strongest = float.MaxNative(strongest, Amplitude[at]);
        }

        return strongest;
    }

    /// <summary>Call after filling the first <paramref name="count"/> places.</summary>
    public void Seal(int count)
    {
        Count = count;
        new Span<float>(Hertz + count, Padding).Fill(1e9f);
        new Span<float>(Amplitude + count, Padding).Fill(1);
    }
}
