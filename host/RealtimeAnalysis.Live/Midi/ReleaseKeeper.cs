using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// Stands before a sink that can be full. What the sink refuses is dropped, as it would be stale by the time there is
/// room, but a refused release is kept and goes out before anything later. There is a place for every key and
/// controller of every channel, so this can never be full itself. It belongs to the writing thread, and does not
/// allocate.
/// </summary>
internal sealed class ReleaseKeeper
{
    // By channel, the keys and then the controllers, each holding its value plus one, or 0.
    private readonly byte[] owed = new byte[16 * 256];
    private readonly bool[] isDown = new bool[16 * 128];
    private bool owesAny, hasDropped;

    /// <summary>Sends a message, unless releases that are owed cannot go first, and says whether it went.</summary>
    public bool Send(IMidiSink sink, int frame, ReadOnlySpan<byte> message)
    {
        bool isSent = message.IsEmpty || (Retry(sink, frame) && sink.TrySend(frame, message));
        hasDropped |= !isSent;
        if (!EngineEvent.TryFromMidi(message, 0, out EngineEvent read))
        {
            return isSent;
        }

        if (read.Kind == EventKind.NoteOff || (read.Kind == EventKind.NoteOn && isSent))
        {
            isDown[(read.Channel * 128) + read.Number] = read.Kind == EventKind.NoteOn;
        }

        if (!isSent && read.IsRelease)
        {
            Owe(read.Channel, (read.Kind == EventKind.NoteOff ? 0 : 128) + read.Number, read.SevenBits);
        }

        return isSent;
    }

    /// <summary>Sends the releases that are owed, and says whether all have gone. Call it on every turn.</summary>
    public bool Retry(IMidiSink sink, int frame = 0)
    {
        for (int slot = 0; owesAny && owed.AsSpan(slot).IndexOfAnyExcept((byte)0) is >= 0 and int gap;)
        {
            slot += gap;
            int status = ((slot & 128) == 0 ? 0x80 : 0xB0) | (slot >> 8);
            if (!sink.TrySend(frame, [(byte)status, (byte)(slot & 127), (byte)(owed[slot] - 1)]))
            {
                return false;
            }

            owed[slot] = 0;
        }

        owesAny = false;
        return true;
    }

    /// <summary>
    /// For when releases were lost before they came here: ends each note that was sent, and lifts the pedals.
    /// </summary>
    public void OweEverything()
    {
        for (int channel = 0; channel < 16; channel++)
        {
            Owe(channel, 128 + Controller.Sustain, 0);
            Owe(channel, 128 + Controller.Sostenuto, 0);
            for (int key = 0; key < 128; key++)
            {
                if (isDown[(channel * 128) + key])
                {
                    isDown[(channel * 128) + key] = false;
                    Owe(channel, key, 64);
                }
            }
        }
    }

    /// <summary>Whether a message was refused since the last call.</summary>
    public bool TakeDropped()
    {
        (bool wasDropped, hasDropped) = (hasDropped, false);
        return wasDropped;
    }

    private void Owe(int channel, int place, int value) =>
        (owed[(channel << 8) | place], owesAny) = ((byte)(value + 1), true);
}
