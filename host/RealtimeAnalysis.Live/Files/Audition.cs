using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Live.Files;

/// <summary>Messages that go straight to the MIDI outputs, and the audio input while they do, in mono.</summary>
internal sealed class Audition(Cue[] cues, int frames, int sampleRateHertz)
{
    private readonly Sequence sequence = new(cues, 0, loops: false);
    private volatile int heardFrames;

    /// <summary>Whole once <see cref="IsOver"/>.</summary>
    public float[] Sound { get; } = new float[frames];

    public bool IsOver => heardFrames == frames;

    /// <summary>Audio thread.</summary>
    public void Run(ReadOnlySpan<float> left, ReadOnlySpan<float> right, EventBuffer output)
    {
        int start = heardFrames, count = Math.Min(left.Length, frames - start);
        sequence.Play((double)start / sampleRateHertz, left.Length, sampleRateHertz, output);
        for (int frame = 0; frame < count; frame++)
        {
            float mean = (left[frame] + right[frame]) / 2;
            Sound[start + frame] = float.IsFinite(mean) ? mean : 0;
        }

        heardFrames = start + count;
    }
}
