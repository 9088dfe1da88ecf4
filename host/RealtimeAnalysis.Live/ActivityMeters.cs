using RealtimeAnalysis.Link;

namespace RealtimeAnalysis.Live;

/// <summary>The input's level and the MIDI that passes: written by the audio thread, and read by one other.</summary>
internal sealed class ActivityMeters
{
    // Clocks and active sensing run all the time, and would keep the lights on.
    private const byte FirstRealTime = 0xF8;

    private float peak;
    private int midiIn, midiOut;

    public void Hear(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        float loudest = 0;
        for (int frame = 0; frame < left.Length; frame++)
        {
            loudest = float.MaxNative(float.MaxNative(Math.Abs(left[frame]), Math.Abs(right[frame])), loudest);
        }

        if (loudest > Volatile.Read(ref peak))
        {
            Volatile.Write(ref peak, loudest);
        }
    }

    public void CountIn(ReadOnlySpan<byte> message) => midiIn += message is [< FirstRealTime, ..] ? 1 : 0;

    public void CountOut(ReadOnlySpan<byte> message) => midiOut += message is [< FirstRealTime, ..] ? 1 : 0;

    /// <summary>The peak is that since the last call.</summary>
    public HostMeters Take() =>
        new(Interlocked.Exchange(ref peak, 0), Volatile.Read(ref midiIn), Volatile.Read(ref midiOut));
}
