using System.Numerics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>
/// The copies of an instrument, played as one. The first has the editor, and its edits reach the others in the same
/// block. The others sleep while they are silent. A block that is no sound, such as NaN, is replaced by silence.
/// </summary>
internal sealed class Ensemble : IDisposable
{
    // 36 dB over full scale is a filter that has blown up. The lower is 100 dB under.
    private const float LoudestSample = 64, SilentSample = 1e-5f;

    // An echo can return after such a pause.
    private const int SecondsUntilSleep = 2;

    private readonly ISound[] copies;
    private readonly EventBuffer[] events;
    private readonly int[] silentFrames;
    private readonly int framesUntilSleep;
    private readonly float[] spareLeft = new float[ISound.MostFrames], spareRight = new float[ISound.MostFrames];
    private volatile bool mustRepeat, wasSilenced;
    private long brokenFrames;

    /// <param name="copies">Started, and still the caller's to dispose of.</param>
    /// <param name="rangeSemitones">To ask for, of an instrument that is tuned by bends.</param>
    public Ensemble(ISound[] copies, Finding finding, int rangeSemitones, int sampleRateHertz)
    {
        (this.copies, framesUntilSleep) = (copies, SecondsUntilSleep * sampleRateHertz);
        (events, silentFrames) = ([.. copies.Select(_ => new EventBuffer())], new int[copies.Length]);
        Router = TuningMessages.UsesBends(finding.Way)
            ? new BendRouter(finding, events, isGeneralMidi: copies[0] is SoundFontSound)
            : new KeyRouter(finding, events[0]);

        // Here, so that a plugin's first block, which is often its slowest, is not the audio thread's.
        foreach (EventBuffer each in events)
        {
            each.SetUp(finding.Way, rangeSemitones);
        }

        Router.Repeat();
        Play(new float[64], new float[64]);
        Array.Fill(silentFrames, framesUntilSleep);
    }

    public NoteRouter Router { get; }

    /// <summary>Whether a block was ever replaced. Any thread.</summary>
    public bool WasSilenced => wasSilenced;

    /// <summary>For how long every block has been. Any thread.</summary>
    public long BrokenFrames => Volatile.Read(ref brokenFrames);

    /// <summary>Any thread: after a state was loaded or the curve changed, has the bends sent again.</summary>
    public void RepeatPitches() => mustRepeat = true;

    /// <summary>Overwrites both channels. Audio thread.</summary>
    public void Process(EventBuffer feed, Span<float> left, Span<float> right)
    {
        if (mustRepeat)
        {
            mustRepeat = false;
            Router.Repeat();
        }

        Router.Route(feed);
        if (feed.HasLostRelease)
        {
            Router.EndAll();
        }

        Play(left, right);
    }

    public void Dispose() => Array.ForEach(events, each => each.Dispose());

    /// <summary>NaN if any sample is.</summary>
    private static float Peak(ReadOnlySpan<float> samples)
    {
        Vector<float> peaks = default;
        int at = 0;
        for (; at + Vector<float>.Count <= samples.Length; at += Vector<float>.Count)
        {
            peaks = Vector.Max(peaks, Vector.Abs(new Vector<float>(samples[at..])));
        }

        float peak = 0;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            peak = Math.Max(peak, Math.Max(peaks[lane], at + lane < samples.Length ? Math.Abs(samples[at + lane]) : 0));
        }

        return peak;
    }

    private void Play(Span<float> left, Span<float> right)
    {
        Span<float> moreLeft = spareLeft.AsSpan(0, left.Length), moreRight = spareRight.AsSpan(0, left.Length);
        bool isWhole = PlayCopy(0, default, left, right);
        ReadOnlySpan<Edit> edits = copies[0].Edits;
        for (int index = 1; index < copies.Length; index++)
        {
            if (silentFrames[index] < framesUntilSleep || events[index].Count > 0 || !edits.IsEmpty
                || Router.Holds(index))
            {
                isWhole &= PlayCopy(index, edits, moreLeft, moreRight);
                for (int at = 0; at < left.Length; at++)
                {
                    left[at] += moreLeft[at];
                    right[at] += moreRight[at];
                }
            }
        }

        wasSilenced |= !isWhole;
        Volatile.Write(ref brokenFrames, isWhole ? 0 : brokenFrames + left.Length);
    }

    private bool PlayCopy(int index, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right)
    {
        copies[index].Process(events[index], edits, left, right);
        bool hasLostRelease = events[index].HasLostRelease;
        events[index].Clear();
        if (hasLostRelease)
        {
            events[index].EndEveryNote();
        }

        float peak = Math.Max(Peak(left), Peak(right));
        bool isSilent = peak < SilentSample && !Router.Holds(index);
        silentFrames[index] = isSilent ? Math.Min(silentFrames[index] + left.Length, framesUntilSleep) : 0;
        if (peak <= LoudestSample)
        {
            return true;
        }

        left.Clear();
        right.Clear();
        return false;
    }
}
