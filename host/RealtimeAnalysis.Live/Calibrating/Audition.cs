using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live.Files;

namespace RealtimeAnalysis.Live.Calibrating;

/// <summary>Messages that go straight to the MIDI outputs, and the audio input while they do, in mono.</summary>
/// <param name="sound">Filled once <see cref="IsOver"/>.</param>
internal sealed class Audition(Cue[] cues, Memory<float> sound, int sampleRateHertz)
{
    private readonly Sequence sequence = new(cues, 0, loops: false);
    private volatile int heardFrames;

    public bool IsOver => heardFrames == sound.Length;

    /// <summary>Audio thread.</summary>
    public void Run(ReadOnlySpan<float> left, ReadOnlySpan<float> right, EventBuffer output)
    {
        int start = heardFrames, count = Math.Min(left.Length, sound.Length - start);
        Span<float> heard = sound.Span[start..];
        sequence.Play((double)start / sampleRateHertz, left.Length, sampleRateHertz, output);
        for (int frame = 0; frame < count; frame++)
        {
            float mean = (left[frame] + right[frame]) / 2;
            heard[frame] = float.IsFinite(mean) ? mean : 0;
        }

        heardFrames = start + count;
    }
}
