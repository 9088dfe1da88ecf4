using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Sound;
using RealtimeAnalysis.Engine.Threading;

namespace RealtimeAnalysis.Engine.Link;

/// <summary>What one window holds down, so that a full queue or the window's death cannot leave it down.</summary>
internal sealed class WindowHands(LockFreeQueue<EngineEvent> played)
{
    private const int FirstPedal = 16 * 128, FirstFinger = FirstPedal + (16 * 8);

    private readonly Grip[] grips = new Grip[FirstFinger + Synthesizer.Fingers];
    private bool owesRelease;

    private enum Grip : byte
    {
        None,
        Held,
        ReleaseOwed,
    }

    public void Play(in EngineEvent message)
    {
        (int slot, bool isDown) = message.Kind switch
        {
            EventKind.NoteOn or EventKind.NoteOff => ((message.Channel * 128) + message.Number, message.Kind == EventKind.NoteOn),
            EventKind.Control when Controller.IsPedal(message.Number) => (FirstPedal + (message.Channel * 8) + message.Number - Controller.Sustain, message.Value > 0),
            EventKind.Touch => (FirstFinger + (message.Number % Synthesizer.Fingers), message.Value > 0),
            _ => (-1, false),
        };
        bool isQueued = played.TryWrite(message);
        if (slot >= 0 && (isQueued || (!isDown && grips[slot] != Grip.None)))
        {
            grips[slot] = !isQueued ? Grip.ReleaseOwed : isDown ? Grip.Held : Grip.None;
            owesRelease |= !isQueued;
        }
    }

    public void LetGo()
    {
        grips.AsSpan().Replace(Grip.Held, Grip.ReleaseOwed);
        owesRelease = true;
    }

    public void SendOwedReleases()
    {
        for (int slot = 0; slot < grips.Length && owesRelease; slot++)
        {
            if (grips[slot] == Grip.ReleaseOwed)
            {
                if (!played.TryWrite(ReleaseOf(slot)))
                {
                    return;
                }

                grips[slot] = Grip.None;
            }
        }

        owesRelease = false;
    }

    private static EngineEvent ReleaseOf(int slot) =>
        slot >= FirstFinger ? EngineEvent.Touch(slot - FirstFinger, 0, 0)
        : slot >= FirstPedal ? new EngineEvent(EventKind.Control, (slot - FirstPedal) / 8, Controller.Sustain + (slot % 8), 0)
        : new EngineEvent(EventKind.NoteOff, slot / 128, slot % 128, 64);
}
