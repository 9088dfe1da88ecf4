using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// Breaks a loop from the host's MIDI output back to its input, as a loopback driver or a soft thru makes one.
/// <para>
/// An echo looks like a player who repeats a note, so nothing is dropped on suspicion. Instead a silent message for
/// key 0, the probe, is sent when a port is connected or the input resembles the output. If it returns there is a
/// loop, and from then on each message that leaves cancels its own echo. A keyboard on the echoing port still plays.
/// </para>
/// </summary>
/// <remarks>
/// It belongs to the audio thread, but for the two members that say otherwise, and does not allocate.
/// </remarks>
internal sealed class LoopGuard
{
    public const string News =
        "A MIDI loop: what is sent comes back in. The echoes are dropped. Switch off the synthesizer's MIDI thru.";

    // In a longer burst, the oldest messages are forgotten and their echoes go round once more.
    private const int Capacity = 2048;

    private const int SuspiciousRun = 24, Pedal = 128;
    private const byte NoteOff = 0x80, NoteOn = 0x90, KeyPressure = 0xA0, ControlChange = 0xB0, SysEx = 0xF0;
    private const double LongestTripSeconds = 1, SecondsBetweenProbes = 2;

    // What has left and not come back, oldest first from `first`. A fingerprint of 0 is a gap.
    private readonly int[] fingerprints = new int[Capacity];
    private readonly Departure[] departures = new Departure[Capacity];

    // By channel, the keys and then the pedal that the input holds down.
    private readonly bool[] isHeld = new bool[16 * 256];
    private volatile bool isLooped, isNewlyConnected;
    private long first, end;
    private double nowSeconds, probedSeconds = double.NegativeInfinity, waitSeconds = LongestTripSeconds;
    private byte wantedProbe, probe;
    private int returns, echoesEach = 1, run, blocksToProbe;
    private bool changesChannel, hasLetEchoesIn, mustEndNotes;

    /// <summary>Whether echoes are being dropped. Any thread.</summary>
    public bool IsLooped => isLooped;

    /// <summary>Any thread: a port was connected, which may have closed a loop.</summary>
    public void NoteConnection() => isNewlyConnected = true;

    /// <summary>
    /// The status of a second probe, for key 1 on another channel, which shows up a thru that moves all to the first's.
    /// </summary>
    public static byte TwinOf(byte probe) => (byte)(probe ^ 15);

    /// <summary>Whether a message from a port is a player's, and no echo.</summary>
    public bool Admits(ReadOnlySpan<byte> message)
    {
        if (message.IsEmpty)
        {
            return true;
        }

        (int held, bool isDown) = HoldOf(message);
        bool isRelease = held >= 0 && !isDown && isHeld[held];
        if (!isRelease && TakesAsProbe(message))
        {
            return false;
        }

        // A release of what is held always passes, so no mistake here can leave a note hanging.
        if (isLooped && !isRelease && TryCancel(message))
        {
            return false;
        }

        if (!isLooped && message[0] <= SysEx)
        {
            Examine(message, isHeldAlready: isDown && isHeld[held]);
        }

        if (held >= 0)
        {
            isHeld[held] = isDown;
        }

        return true;
    }

    public void NoteSent(ReadOnlySpan<byte> message)
    {
        if (!message.IsEmpty)
        {
            first = Math.Max(first, end + 1 - Capacity);
            fingerprints[end % Capacity] = FingerprintOf(message);
            departures[end++ % Capacity] = new Departure { Seconds = nowSeconds, Status = message[0] };
        }
    }

    /// <summary>Call once a block. Gives the status byte of a probe to send for key 0, or else 0.</summary>
    public byte Advance(double seconds)
    {
        nowSeconds = seconds;
        for (; first < end && departures[first % Capacity].Seconds < seconds - waitSeconds; first++)
        {
            if (isLooped && fingerprints[first % Capacity] != 0 && (departures[first % Capacity].Status >> 4) == 9)
            {
                // A note that did not return: the loop may be gone.
                wantedProbe = probe;
            }
        }

        if (returns == 0 && isLooped && seconds > probedSeconds + LongestTripSeconds)
        {
            (isLooped, waitSeconds) = (false, LongestTripSeconds);
        }

        // JACK takes up a connection at the start of a later block.
        blocksToProbe = Interlocked.Exchange(ref isNewlyConnected, false) ? 2 : Math.Max(blocksToProbe - 1, -1);
        if (blocksToProbe == 0)
        {
            wantedProbe = isLooped ? probe : KeyPressure;
        }
        else if (wantedProbe == 0 || seconds < probedSeconds + SecondsBetweenProbes)
        {
            return 0;
        }

        (probe, wantedProbe, probedSeconds, returns) = (wantedProbe, 0, seconds, 0);
        return probe;
    }

    /// <summary>Whether a loop was found since the last call, after its echoes had started notes.</summary>
    public bool TakeMustEndNotes()
    {
        (bool must, mustEndNotes) = (mustEndNotes, false);
        return must;
    }

    /// <summary>The place in <see cref="isHeld"/> that a message presses or releases, or -1.</summary>
    private static (int Place, bool IsDown) HoldOf(ReadOnlySpan<byte> message) => (message[0] & 0xF0) switch
    {
        _ when message.Length != 3 => (-1, false),
        NoteOn or NoteOff => (((message[0] & 15) << 8) | (message[1] & 127), message[0] >= NoteOn && message[2] > 0),
        ControlChange when message[1] == Controller.Sustain => (((message[0] & 15) << 8) | Pedal, message[2] >= 64),
        _ => (-1, false),
    };

    private static bool IsNoteOff(ReadOnlySpan<byte> message) =>
        message.Length == 3 && ((message[0] & 0xF0) == NoteOff || ((message[0] & 0xF0) == NoteOn && message[2] == 0));

    /// <summary>Never 0. It leaves out the channel and the spelling of a note-off, which a thru may change.</summary>
    private static int FingerprintOf(ReadOnlySpan<byte> message)
    {
        bool isNoteOff = IsNoteOff(message);
        int hash = isNoteOff ? NoteOff : message[0] < SysEx ? message[0] & 0xF0 : message[0];
        foreach (byte next in isNoteOff ? message[1..2] : message[1..])
        {
            hash = (hash * 257) + next;
        }

        return hash | int.MinValue;
    }

    private bool TakesAsProbe(ReadOnlySpan<byte> message)
    {
        if (nowSeconds > probedSeconds + LongestTripSeconds || message is not [_, 0 or 1, _]
            || FingerprintOf(message) != FingerprintOf([probe, message[1], 1]))
        {
            return false;
        }

        if (message[1] == 1)
        {
            changesChannel |= (message[0] & 15) != (TwinOf(probe) & 15);
            return true;
        }

        if (!isLooped && hasLetEchoesIn)
        {
            mustEndNotes = true;
            Array.Clear(isHeld);
        }

        changesChannel = (changesChannel && returns > 0) || (message[0] & 15) != (probe & 15);
        echoesEach = ++returns;
        waitSeconds = Math.Min(LongestTripSeconds, 0.25 + (2 * (nowSeconds - probedSeconds)));
        (isLooped, hasLetEchoesIn, wantedProbe) = (true, false, 0);
        return true;
    }

    private void Examine(ReadOnlySpan<byte> message, bool isHeldAlready)
    {
        bool isLikeSent = Find(FingerprintOf(message), first) >= 0;
        (run, hasLetEchoesIn) = (isLikeSent ? run + 1 : 0, isLikeSent || (hasLetEchoesIn && first < end));
        int channel = message[0] < SysEx ? message[0] & 15 : 0;
        if (isLikeSent && isHeldAlready && (message[0] & 0xF0) == NoteOn)
        {
            // Whatever passes notes passes a note-off.
            wantedProbe = (byte)(NoteOff | channel);
        }
        else if (run >= SuspiciousRun && wantedProbe == 0)
        {
            (wantedProbe, run) = ((byte)(KeyPressure | channel), 0);
        }
    }

    private bool TryCancel(ReadOnlySpan<byte> message)
    {
        int fingerprint = FingerprintOf(message);
        for (long at = Find(fingerprint, first); at >= 0; at = Find(fingerprint, at + 1))
        {
            ref Departure departure = ref departures[at % Capacity];
            if (changesChannel || (departure.Status & 15) == (message[0] & 15))
            {
                fingerprints[at % Capacity] = ++departure.Echoes < echoesEach ? fingerprint : 0;
                return true;
            }
        }

        return false;
    }

    private long Find(int fingerprint, long from)
    {
        while (from < end)
        {
            int start = (int)(from % Capacity), length = (int)Math.Min(end - from, Capacity - start);
            if (fingerprints.AsSpan(start, length).IndexOf(fingerprint) is >= 0 and int gap)
            {
                return from + gap;
            }

            from += length;
        }

        return -1;
    }

    private struct Departure
    {
        public double Seconds;
        public int Echoes;
        public byte Status;
    }
}
