namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// Cuts the bytes that a driver's thread hands over into whole messages, for one other thread to take. A delivery may
/// hold several messages or a part of a SysEx, and a clock may come in the middle of any other message.
/// </summary>
internal sealed class MidiInbox
{
    private const byte SysEx = 0xF0, EndOfSysEx = 0xF7, FirstRealTime = 0xF8, ActiveSensing = 0xFE;

    private readonly MidiRing messages = new();
    private readonly byte[] pending = new byte[MidiRing.LongestMessage];
    private int length;
    private volatile bool hasDroppedOverlong, hasOverflowed;

    public bool HasDroppedOverlong => hasDroppedOverlong;

    /// <summary>Of a message that is no SysEx, with its status byte.</summary>
    public static int LengthOf(byte status) => status switch
    {
        (>= 0xC0 and < 0xE0) or 0xF1 or 0xF3 => 2,
        < SysEx or 0xF2 => 3,
        _ => 1,
    };

    public void Add(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (next >= FirstRealTime)
            {
                Deliver(next == ActiveSensing ? [] : [next]);
            }
            else if (length > 0 && pending[0] == SysEx && next is < 0x80 or EndOfSysEx)
            {
                AddToSysEx(next);
            }
            else
            {
                AddToShortMessage(next);
            }
        }
    }

    /// <summary>The length of the next message, or 0.</summary>
    public int Receive(Span<byte> message) => messages.Read(message, out _).Length;

    public bool TakeOverflow() => Interlocked.Exchange(ref hasOverflowed, false);

    private void AddToSysEx(byte next)
    {
        if (length < pending.Length)
        {
            pending[length] = next;
        }

        length = Math.Min(length + 1, pending.Length + 1);
        if (next == EndOfSysEx)
        {
            hasDroppedOverlong |= length > pending.Length;
            Deliver(length > pending.Length ? [] : pending.AsSpan(0, length));
            length = 0;
        }
    }

    private void AddToShortMessage(byte next)
    {
        // A status byte abandons what was unfinished, and data with no status is passed over.
        length = next >= 0x80 ? 0 : length;
        if (next == EndOfSysEx || (next < 0x80 && length == 0))
        {
            return;
        }

        pending[length++] = next;
        if (pending[0] != SysEx && length == LengthOf(pending[0]))
        {
            Deliver(pending.AsSpan(0, length));

            // A channel's status runs on.
            length = pending[0] < SysEx ? 1 : 0;
        }
    }

    private void Deliver(ReadOnlySpan<byte> message)
    {
        if (!message.IsEmpty && !messages.TryWrite(message))
        {
            hasOverflowed = true;
        }
    }
}
