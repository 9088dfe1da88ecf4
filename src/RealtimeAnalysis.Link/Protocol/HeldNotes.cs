using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>What one window holds down, so that a full queue or the window's death cannot leave it down.</summary>
internal sealed class HeldNotes(AudioEngine engine)
{
    private const int FirstPedal = 16 * 128, FirstFinger = FirstPedal + (16 * 8);

    private readonly KeyState[] states = new KeyState[FirstFinger + EngineEvent.Fingers];
    private bool owesRelease;

    private enum KeyState : byte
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
            EventKind.Touch => (FirstFinger + (message.Number % EngineEvent.Fingers), message.Value > 0),
            _ => (-1, false),
        };
        bool isQueued = engine.TryPlay(message);
        if (slot >= 0 && (isQueued || (!isDown && states[slot] != KeyState.None)))
        {
            states[slot] = !isQueued ? KeyState.ReleaseOwed : isDown ? KeyState.Held : KeyState.None;
            owesRelease |= !isQueued;
        }
    }

    public void ReleaseAll()
    {
        states.AsSpan().Replace(KeyState.Held, KeyState.ReleaseOwed);
        owesRelease = true;
    }

    public void SendOwedReleases()
    {
        for (int slot = 0; slot < states.Length && owesRelease; slot++)
        {
            if (states[slot] == KeyState.ReleaseOwed)
            {
                if (!engine.TryPlay(ReleaseOf(slot)))
                {
                    return;
                }

                states[slot] = KeyState.None;
            }
        }

        owesRelease = false;
    }

    private static EngineEvent ReleaseOf(int slot) =>
        slot >= FirstFinger ? EngineEvent.Touch(slot - FirstFinger, 0, 0)
        : slot >= FirstPedal ? new EngineEvent(EventKind.Control, (slot - FirstPedal) / 8, Controller.Sustain + (slot % 8), 0)
        : new EngineEvent(EventKind.NoteOff, slot / 128, slot % 128, 64);
}
