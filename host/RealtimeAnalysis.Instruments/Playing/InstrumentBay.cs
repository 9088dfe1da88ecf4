using System.Diagnostics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Plugins;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>
/// Where the audio thread meets a hosted instrument. It runs the engine, and then the instrument on the notes of that
/// same block, which adds no latency. The engine hears the instrument one block later. Another thread can change the
/// instrument: the old one fades, and the audio thread never waits.
/// </summary>
internal sealed class InstrumentBay : IDisposable
{
    private const int Most = ISound.MostFrames, FadeFrames = 1024;

    private readonly EventBuffer feed = new();
    private readonly float[] soundLeft = new float[Most], soundRight = new float[Most];
    private readonly float[] heardLeft = new float[Most], heardRight = new float[Most];
    private readonly float[] lateLeft = new float[Most], lateRight = new float[Most];
    private volatile Ensemble? ensemble;
    private volatile bool isFading, hasFaded, isOccupied;
    private int isBusy, lateFrames;
    private long blocks;
    private float gain;

    /// <summary>Whether notes are kept from the built-in voice, also between two instruments. Any thread.</summary>
    public bool IsOccupied
    {
        get => isOccupied;
        set => isOccupied = value;
    }

    /// <summary>Takes the place of <see cref="AudioEngine.Process"/>, for stereo or no audio. Audio thread.</summary>
    public void Run(AudioEngine engine, in AudioBlock block, EventBuffer? input, EventBuffer? output)
    {
        bool hosts = isOccupied;
        engine.FeedInstrument(hosts ? feed : null);
        if (!hosts || block.Frames == 0)
        {
            engine.Process(block, input, output);
            return;
        }

        // An engine that follows the band must not follow itself.
        float share = engine.GetParameter(ParameterId.FollowAudio) > 0 ? 0 : 1;
        AudioBlock heard = block with
        {
            InLeft = Hear(block.InLeft, lateLeft, share, heardLeft.AsSpan(0, block.Frames)),
            InRight = Hear(block.InRight, lateRight, share, heardRight.AsSpan(0, block.Frames)),
        };
        lateFrames = Math.Max(lateFrames, block.Frames);
        engine.Process(heard, input, output);

        Span<float> left = soundLeft.AsSpan(0, block.Frames), right = soundRight.AsSpan(0, block.Frames);
        Play(feed, left, right);
        Mix(left, right, block, isFading ? 0 : float.Exp10(engine.GetParameter(ParameterId.VoiceLevel) / 20));
        left.CopyTo(lateLeft.AsSpan(lateFrames - block.Frames));
        right.CopyTo(lateRight.AsSpan(lateFrames - block.Frames));
    }

    /// <summary>Plays and empties a feed, and overwrites both channels. Audio thread.</summary>
    public void Play(EventBuffer notes, Span<float> left, Span<float> right)
    {
        Interlocked.Exchange(ref isBusy, 1);
        if (ensemble is { } playing)
        {
            playing.Process(notes, left, right);
        }
        else
        {
            left.Clear();
            right.Clear();
        }

        Volatile.Write(ref isBusy, 0);
        notes.Clear();
    }

    /// <summary>Not on the audio thread. The bay must be empty.</summary>
    public void Insert(Ensemble next) => (isFading, isOccupied, ensemble) = (false, true, next);

    /// <summary>
    /// Not on the audio thread: fades the instrument and takes it out. False if the audio thread is stuck inside it,
    /// so that it must not be touched.
    /// </summary>
    public bool TryEmpty()
    {
        (hasFaded, isFading) = (false, true);
        for (long seen = -1; ensemble is not null && !hasFaded && seen != Volatile.Read(ref blocks);)
        {
            // No block for so long means that no driver runs.
            seen = Volatile.Read(ref blocks);
            SpinWait.SpinUntil(() => hasFaded, seen == 0 ? 0 : 200);
        }

        ensemble = null;
        Interlocked.MemoryBarrier();
        for (long start = Stopwatch.GetTimestamp(); Volatile.Read(ref isBusy) != 0; Thread.Sleep(1))
        {
            if (Stopwatch.GetElapsedTime(start).TotalSeconds > 2)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => feed.Dispose();

    /// <summary>Adds the oldest of the instrument's sound to the input, and moves the rest up.</summary>
    private Span<float> Hear(ReadOnlySpan<float> input, float[] late, float share, Span<float> heard)
    {
        int ready = Math.Min(lateFrames, heard.Length);
        for (int at = 0; at < heard.Length; at++)
        {
            heard[at] = (at < input.Length ? input[at] : 0) + (at < ready ? share * late[at] : 0);
        }

        late.AsSpan(ready..lateFrames).CopyTo(late);
        return heard;
    }

    private void Mix(Span<float> left, Span<float> right, in AudioBlock block, float wanted)
    {
        // The first block of all starts at its level, so that a file's first note keeps its attack.
        gain = blocks == 0 ? wanted : gain;
        float step = Math.Max(Math.Max(gain, wanted), 0.25f) / FadeFrames;
        for (int at = 0; at < left.Length; at++)
        {
            gain = gain == wanted ? gain : Math.Clamp(wanted, gain - step, gain + step);
            block.OutLeft[at] += left[at] *= gain;
            block.OutRight[at] += right[at] *= gain;
        }

        hasFaded = gain == 0;
        Volatile.Write(ref blocks, blocks + 1);
    }
}
