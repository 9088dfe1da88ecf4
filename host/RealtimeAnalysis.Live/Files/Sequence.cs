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

    // What a block of JACK's holds. Such a message has its block to itself, as has each few kilobytes of a dump.
    private const int LongestSysEx = 32_000, MostBytesInBlock = 8192;

    private const double ShortestLoopSeconds = 0.1;

    private double startSeconds;
    private int next;

    public double LengthSeconds => lengthSeconds;

    public static Sequence Of(MidiFile file, bool loops, Action<string> warn)
    {
        List<Cue> cues = CuesOf(file, warn);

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
        for (int count = 0, bytes = 0; count < MostCuesInBlock && next < cues.Length; count++)
        {
            var cue = cues[next];
            double frame = Math.Max(0, Math.Round((startSeconds + cue.Seconds - nowSeconds) * sampleRateHertz));
            bytes += cue.Midi.Length;
            if (frame >= frames || (count > 0 && bytes > MostBytesInBlock))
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

    /// <summary>
    /// A track may store a SysEx as an F0 packet and then F7 packets. It is played whole, with the last.
    /// </summary>
    private static List<Cue> CuesOf(MidiFile file, Action<string> warn)
    {
        List<Cue> cues = [];
        Dictionary<int, List<byte>> begun = [];
        int unplayable = 0;
        foreach ((double seconds, int track, _, MidiFileEvent stored) in file.InPlayingOrder())
        {
            ReadOnlySpan<byte> payload = stored.Payload.Span;
            if (stored.IsChannelMessage)
            {
                byte[] midi = [stored.Status, stored.Data1, stored.Data2];
                cues.Add(new Cue(seconds, stored.HasData2 ? midi : midi[..2]));
            }
            else if (stored.Status is MidiFileEvent.SysExStatus or MidiFileEvent.EscapeStatus)
            {
                if (stored.Status == MidiFileEvent.SysExStatus || payload is [MidiFileEvent.SysExStatus, ..])
                {
                    unplayable += begun.ContainsKey(track) ? 1 : 0;
                    begun[track] = stored.Status == MidiFileEvent.SysExStatus ? [stored.Status] : [];
                }

                begun.GetValueOrDefault(track)?.AddRange(payload);
                if (payload is [.., 0xF7] && begun.Remove(track, out List<byte>? whole))
                {
                    cues.Add(new Cue(seconds, [.. whole]));
                }
            }
        }

        unplayable += begun.Count + cues.RemoveAll(cue => cue.Midi.Length > LongestSysEx);
        if (unplayable > 0)
        {
            warn($"left out {unplayable} SysEx with no end, or of over {LongestSysEx} bytes.");
        }

        return cues;
    }
}
