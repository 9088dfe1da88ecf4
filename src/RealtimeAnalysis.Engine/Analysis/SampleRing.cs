using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Analysis;

/// <summary>The latest samples of one channel. Each is stored twice, so that any window lies in one piece.</summary>
internal sealed unsafe class SampleRing(int capacity, NativeArena arena)
{
    // What lies outside these is stored as silence: NaN and infinity would poison a whole window, and subnormals are slow.
    private const float Quietest = 1e-10f;
    private const float Loudest = 1e9f;

    private readonly float* samples = arena.Allocate<float>(2 * capacity);
    private readonly int capacity = capacity;
    private int position;

    /// <summary>At least this many of the latest samples are zero; counts up to the capacity.</summary>
    public int SilentSamples { get; private set; } = capacity;

    public float* Latest(int count) => samples + position + capacity - count;

    /// <summary>Appends <paramref name="count"/> samples; an empty source stands for silence.</summary>
    public void Write(ReadOnlySpan<float> source, int count)
    {
        if (source.IsEmpty && SilentSamples == capacity)
        {
            return;
        }

        for (int done = 0; done < count;)
        {
            int run = Math.Min(count - done, capacity - position);
            bool isSilent = source.IsEmpty ? Clear(run) : Copy(source.Slice(done, run));
            SilentSamples = isSilent ? Math.Min(capacity, SilentSamples + run) : 0;
            position = position + run == capacity ? 0 : position + run;
            done += run;
        }
    }

    public void Reset()
    {
        position = 0;
        Clear(capacity);
        SilentSamples = capacity;
    }

    private bool Clear(int count)
    {
        new Span<float>(samples + position, count).Clear();
        new Span<float>(samples + position + capacity, count).Clear();
        return true;
    }

    private bool Copy(ReadOnlySpan<float> source)
    {
        float* to = samples + position, twin = to + capacity;
        Vector256<float> heard = Vector256<float>.Zero;
        bool isSilent = true;
        fixed (float* from = source)
        {
            int at = 0;
            for (; at + 8 <= source.Length; at += 8)
            {
                Vector256<float> values = Vector256.Load(from + at), size = Vector256.Abs(values);
                values &= Vector256.GreaterThan(size, Vector256.Create(Quietest)) & Vector256.LessThan(size, Vector256.Create(Loudest));
                values.Store(to + at);
                values.Store(twin + at);
                heard |= values;
            }

            for (; at < source.Length; at++)
            {
                to[at] = twin[at] = MathF.Abs(from[at]) is > Quietest and < Loudest ? from[at] : 0;
                isSilent &= to[at] == 0;
            }
        }

        return isSilent && heard.AsInt32() == Vector256<int>.Zero;
    }
}
