using System.Diagnostics;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Following;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Threading;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>The audio thread's end of the queue to the worker.</summary>
internal sealed class FrameSource(NativeArena arena)
{
    // Over two seconds of hops. Past it, new frames are lost and counted.
    private const int QueueLength = 128;

    private readonly float[] keyCents = new float[128];
    private volatile bool isWatched;
    private bool isRead;
    private Frame draft;

    public LockFreeQueue<Frame> Queue { get; } = new(QueueLength, arena);

    /// <summary>Whether anyone shows the spectrum and the load, which are not measured otherwise.</summary>
    public bool IsWatched
    {
        get => isWatched;
        set => isWatched = value;
    }

    /// <summary>Starts queueing frames. False if the queue has a reader already.</summary>
    public bool TryOpen() => !Interlocked.Exchange(ref isRead, true);

    public void Close()
    {
        isWatched = false;
        Volatile.Write(ref isRead, false);
    }

    public void NoteLoad(long startTimestamp, double blockSeconds) =>
        draft.Load = Math.Max(draft.Load, (float)(Stopwatch.GetElapsedTime(startTimestamp).TotalSeconds / blockSeconds));

    public void Publish(AudioAnalyzer analyzer, Listener listener, Retuner retuner, double seconds)
    {
        if (!Volatile.Read(ref isRead))
        {
            return;
        }

        (draft.Seconds, draft.LostFrames) = (seconds, Queue.Refused);
        draft.TakeReadingsOf(analyzer);
        listener.Heights.CopyTo(draft.Heights);
        (draft.KeyTonic, draft.IsMinor) = listener.Key is { } key ? (key.Tonic, key.IsMinor) : (Frame.NoKey, false);
        (draft.LatticeTonic, draft.ReferenceHertz) = (retuner.Planner.Tonic, retuner.Planner.ReferenceHertz);
        draft.Standard = listener.Standard;
        ListNotes(retuner.Table);
        if (isWatched)
        {
            draft.Spectrum.Measure(analyzer.Power, analyzer.HertzPerBin);
            draft.Timestamp = Stopwatch.GetTimestamp();
        }

        Queue.TryWrite(draft);
        draft.Load = 0;
    }

    private void ListNotes(NoteTable table)
    {
        KeySet keys = default;
        foreach (Note note in table.Notes)
        {
            if (note.IsTuned)
            {
                keys.Set(note.Key, true);
                keyCents[note.Key] = note.Cents;
            }
        }

        draft.NoteCount = 0;
        foreach (int key in keys)
        {
            if (draft.NoteCount < Frame.MostNotes)
            {
                draft.NoteSpace[draft.NoteCount++] = new TunedNote(key, keyCents[key], default);
            }
        }
    }
}
