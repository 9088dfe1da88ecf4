using System.Diagnostics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Live.Files;

namespace RealtimeAnalysis.Live.Calibrating;

/// <summary>Whatever lies between the host's MIDI outputs and its audio input, played in real time.</summary>
internal sealed class OutsideSynthesizer(BlockProcessor processor, int sampleRateHertz) : ITrialInstrument
{
    private const double PatienceSeconds = 8;

    private float[] heard = [];

    public int SampleRateHertz => sampleRateHertz;

    public bool IsPlugin => false;

    /// <summary>The largest sample so far.</summary>
    public float Peak { get; private set; }

    public CancellationToken Stopping { get; set; }

    /// <exception cref="OperationCanceledException">It was told to stop.</exception>
    /// <exception cref="TimeoutException">The audio has stalled.</exception>
    public void Play(EventBuffer events, Span<float> sound)
    {
        var cues = new Cue[events.Count];
        for (int index = 0; index < cues.Length; index++)
        {
            byte[] midi = [.. events.GetMidi(index, out int sample)];
            cues[index] = new Cue((double)sample / sampleRateHertz, midi);
        }

        heard = heard.Length < sound.Length ? new float[sound.Length] : heard;
        Audition audition = new(
            [.. cues.Where(cue => cue.Midi.Length > 0)], heard.AsMemory(0, sound.Length), sampleRateHertz);
        processor.Outlet.Play(audition);
        double mostSeconds = PatienceSeconds + ((double)sound.Length / sampleRateHertz);
        for (long start = Stopwatch.GetTimestamp(); !audition.IsOver; Thread.Sleep(2))
        {
            Stopping.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(start).TotalSeconds > mostSeconds)
            {
                throw new TimeoutException();
            }
        }

        heard.AsSpan(0, sound.Length).CopyTo(sound);
        foreach (float sample in sound)
        {
            Peak = Math.Max(Peak, Math.Abs(sample));
        }
    }
}
