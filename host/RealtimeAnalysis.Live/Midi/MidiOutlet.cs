using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live.Calibrating;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// What leaves through the MIDI outputs in a block: the engine's messages, a calibration's, and probes for a loop.
/// <para>
/// Before a synthesizer is unplugged, the outlet is closed. One block then carries the engine's farewell, and nothing
/// of the engine's follows it. A key struck a moment later would otherwise sound there for ever.
/// </para>
/// </summary>
/// <remarks>It belongs to the audio thread, but for the members that say otherwise, and does not allocate.</remarks>
internal sealed class MidiOutlet(AudioEngine engine, LoopGuard loops, ActivityMeters meters) : IDisposable
{
    private readonly EventBuffer pastEngine = new();
    private volatile Audition? audition;
    private volatile bool mustClose, hasDroppedSysEx;
    private bool isClosed;

    /// <summary>For the engine to fill.</summary>
    public EventBuffer FromEngine { get; } = new();

    /// <summary>Whether this block carries the farewell. Its input must not reach the engine.</summary>
    public bool IsClosing { get; private set; }

    /// <summary>Whether a port has ever refused a SysEx. Any thread.</summary>
    public bool HasDroppedSysEx => hasDroppedSysEx;

    /// <summary>Any thread. The engine sets the synthesizer up again before its next note.</summary>
    public void Open() => (audition, mustClose) = (null, false);

    /// <summary>Any thread.</summary>
    public void Close() => mustClose = true;

    /// <summary>Any thread, while it is closed.</summary>
    public void Play(Audition next) => audition = next;

    public void Clear()
    {
        FromEngine.Clear();
        pastEngine.Clear();
    }

    /// <summary>Before the engine runs.</summary>
    public void Begin()
    {
        Clear();
        bool wasClosed = isClosed;
        isClosed = mustClose;
        IsClosing = isClosed && !wasClosed;
        if (IsClosing)
        {
            engine.SayFarewell();
        }
        else if (wasClosed && !isClosed)
        {
            engine.IntroduceOutput();
        }
    }

    /// <summary>After the engine has run, with the block's audio input and its time.</summary>
    public void End(ReadOnlySpan<float> left, ReadOnlySpan<float> right, double seconds)
    {
        if (isClosed && !IsClosing)
        {
            FromEngine.Clear();
            audition?.Run(left, right, pastEngine);
        }

        NoteSent(pastEngine);
        if (loops.Advance(seconds) is not 0 and byte probe)
        {
            pastEngine.AddMidi(0, [probe, 0, 1]);
            pastEngine.AddMidi(0, [LoopGuard.TwinOf(probe), 1, 1]);
        }

        NoteSent(FromEngine);
    }

    /// <summary>After <see cref="End"/>, hands the block's messages to a port, through its own keeper.</summary>
    public void SendTo(IMidiSink port, ReleaseKeeper keeper)
    {
        int lastFrame = 0;
        keeper.Retry(port);
        for (int index = 0; index < FromEngine.Count; index++)
        {
            // A window's note reaches the engine by a way of its own, and so can follow the farewell in its block.
            ReadOnlySpan<byte> midi = FromEngine.GetMidi(index, out lastFrame);
            bool isTooLate = IsClosing && midi is [>= 0x90 and <= 0x9F, _, > 0];
            if (!isTooLate && !keeper.Send(port, lastFrame, midi) && midi is [0xF0, ..])
            {
                hasDroppedSysEx = true;
            }
        }

        for (int index = 0; index < pastEngine.Count; index++)
        {
            ReadOnlySpan<byte> midi = pastEngine.GetMidi(index, out int frame);
            keeper.Send(port, Math.Max(frame, lastFrame), midi);
        }

        if (FromEngine.HasLostRelease)
        {
            keeper.OweEverything();
        }

        if (keeper.TakeDropped())
        {
            // A bend range may have been among what was dropped.
            engine.IntroduceOutput();
        }
    }

    public void Dispose()
    {
        FromEngine.Dispose();
        pastEngine.Dispose();
    }

    private void NoteSent(EventBuffer messages)
    {
        for (int index = 0; index < messages.Count; index++)
        {
            ReadOnlySpan<byte> midi = messages.GetMidi(index, out _);
            loops.NoteSent(midi);
            meters.CountOut(midi);
        }
    }
}
