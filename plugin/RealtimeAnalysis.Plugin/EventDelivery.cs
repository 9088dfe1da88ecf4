using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin;

/// <summary>A host's output queues, for one block. Each call returns false if the host refuses.</summary>
internal interface IEventSink : IEditSink
{
    /// <summary>What the format cannot say counts as taken.</summary>
    bool TrySend(in EngineEvent sent, ReadOnlySpan<byte> sysEx);

    /// <summary>Sends a value that no user chose, and that is not to be recorded.</summary>
    bool TryReport(Parameter parameter, float value, int sample);
}

/// <summary>Hands events to the host. What a full queue refuses goes out first in the next block, so that no note is stranded.</summary>
/// <remarks>An event's tag counts the samples that it has waited. A note-on that is too late is dropped.</remarks>
internal sealed class EventDelivery : IDisposable
{
    private const double StaleSeconds = 0.25;
    private const int Stale = int.MaxValue;

    private readonly EventBuffer pending = new();
    private int delivered;

    // One bit for each kind of event that this host never takes. Waiting for it would hold up the notes for good.
    private int unwantedKinds;

    /// <summary>The buffer for this block. The last block's stays until now, since a VST3 host reads SysEx after the call.</summary>
    public EventBuffer Begin()
    {
        pending.KeepFrom(delivered);
        delivered = 0;
        return pending;
    }

    /// <summary>For a break in the audio, of unknown length.</summary>
    public void DropNoteOns()
    {
        foreach (ref EngineEvent waiting in pending.Events[delivered..])
        {
            waiting.Tag = Stale;
        }
    }

    public void Deliver<TSink>(ref TSink sink, int frames, double sampleRate) where TSink : struct, IEventSink
    {
        Span<EngineEvent> events = pending.Events;
        bool isQueueEmpty = true, hasShownRoom = false;
        for (; delivered < events.Length; delivered++)
        {
            ref EngineEvent next = ref events[delivered];
            if (next is { Kind: EventKind.NoteOn, Tag: Stale })
            {
                continue;
            }

            if (sink.TrySend(next, next.Kind == EventKind.SysEx ? pending.DataOf(next) : default))
            {
                isQueueEmpty = false;
            }
            else if ((unwantedKinds & (1 << (int)next.Kind)) == 0)
            {
                if (next.Kind <= EventKind.NoteOn || !(hasShownRoom || (isQueueEmpty && TakesNoteInstead(ref sink, events[delivered..]))))
                {
                    break;
                }

                hasShownRoom = true;
                unwantedKinds |= 1 << (int)next.Kind;
            }
        }

        foreach (ref EngineEvent waiting in events[delivered..])
        {
            // However long the blocks are, a note gets a second try.
            long waited = waiting.Tag == 0 ? 1 : (long)waiting.Tag + frames;
            waiting.Tag = waited > StaleSeconds * sampleRate ? Stale : (int)waited;
        }
    }

    public void Dispose() => pending.Dispose();

    /// <summary>Tells a host that has no room from one that does not know the first event's kind.</summary>
    private static bool TakesNoteInstead<TSink>(ref TSink sink, Span<EngineEvent> waiting) where TSink : struct, IEventSink
    {
        int at = 0;
        while (at < waiting.Length
            && (waiting[at].Kind > EventKind.NoteOn || waiting[at] is { Kind: EventKind.NoteOn, Tag: Stale }))
        {
            at++;
        }

        if (at == waiting.Length || !sink.TrySend(waiting[at], default))
        {
            return false;
        }

        // The refused event takes the place of the note, and those that it overtook keep the order of time.
        foreach (ref EngineEvent overtaken in waiting[..at])
        {
            overtaken.Sample = waiting[at].Sample;
        }

        waiting[at] = waiting[0];
        return true;
    }
}
