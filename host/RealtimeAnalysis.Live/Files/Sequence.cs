using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Live.Files;

/// <summary>A MIDI message at its time or, with no bytes, a change of a parameter.</summary>
internal readonly record struct Cue(double Seconds, byte[] Midi, ParameterId Parameter = default, float Value = 0);

/// <summary>Plays cues, each on its sample.</summary>
/// <param name="cues">In order of time.</param>
internal sealed class Sequence(Cue[] cues, double lengthSeconds, bool loops)
{
    // Past this, the rest of a burst waits for the next block.
    private const int MostCuesInBlock = 2048;

    private const double ShortestLoopSeconds = 0.1;

    private double startSeconds;
    private int next;

    public double LengthSeconds => lengthSeconds;

    public static Sequence Of(MidiFile file, bool loops)
    {
        List<Cue> cues = [.. file.InPlayingOrder().Select(timed => new Cue(timed.Seconds, BytesOf(timed.Event))).Where(cue => cue.Midi.Length > 0)];

        // A file may end with keys or the pedal down.
        foreach (int channel in cues.Where(cue => cue.Midi[0] < 0xF0).Select(cue => cue.Midi[0] & 15).Distinct().ToList())
        {
            cues.Add(new Cue(file.Seconds, [(byte)(0xB0 | channel), Controller.Sustain, 0]));
            cues.Add(new Cue(file.Seconds, [(byte)(0xB0 | channel), Controller.AllNotesOff, 0]));
        }

        return new Sequence([.. cues], Math.Max(file.Seconds, ShortestLoopSeconds), loops);
    }

    public void Play(double nowSeconds, int frames, int sampleRateHertz, EventBuffer events)
    {
        for (int count = 0; count < MostCuesInBlock && next < cues.Length; count++)
        {
            var cue = cues[next];
            double frame = Math.Max(0, Math.Round((startSeconds + cue.Seconds - nowSeconds) * sampleRateHertz));
            if (frame >= frames)
            {
                return;
            }

            _ = cue.Midi.Length > 0 ? events.AddMidi((int)frame, cue.Midi) : events.AddParameter((int)frame, cue.Parameter, cue.Value);
            if (++next == cues.Length && loops)
            {
                (next, startSeconds) = (0, startSeconds + lengthSeconds);
            }
        }
    }

    private static byte[] BytesOf(MidiFileEvent stored) =>
        stored.IsChannelMessage ? (stored.HasData2 ? [stored.Status, stored.Data1, stored.Data2] : [stored.Status, stored.Data1])
        : stored is { Status: MidiFileEvent.SysExStatus, Payload.Span: [.., 0xF7] } ? [stored.Status, .. stored.Payload.Span]
        : [];
}
