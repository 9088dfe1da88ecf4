namespace RealtimeAnalysis.Tests;

/// <summary>What a synthesizer makes of MIDI bytes, by the MIDI, MPE and tuning specifications and with none of the product's code.</summary>
internal sealed class Receiver
{
    private readonly double[] bend = new double[16], range = [.. Enumerable.Repeat(2.0, 16)], keyCents = new double[128];
    private readonly int[] parameter = [.. Enumerable.Repeat(16383, 16)];
    private readonly bool[] pedal = new bool[16];
    private int members;

    /// <summary>Every note that was ever struck, in order.</summary>
    public List<Heard> Notes { get; } = [];

    public Heard[] Down => [.. Notes.Where(note => note.IsDown)];

    public bool HasPedalDown => pedal.Contains(true);

    /// <summary>The latest note on a key.</summary>
    public Heard this[int key] => Notes.Last(note => note.Key == key);

    /// <summary>How far the second key is from being a ratio above the first.</summary>
    public double ErrorCents(int lower, int upper, double ratio) => Math.Abs(this[upper].Pitch - this[lower].Pitch - Signals.Cents(ratio));

    public void AssertMajorTriad(int root, double toleranceCents)
    {
        Assert.InRange(ErrorCents(root, root + 4, 5 / 4.0), 0, toleranceCents);
        Assert.InRange(ErrorCents(root, root + 7, 3 / 2.0), 0, toleranceCents);
        Assert.InRange(ErrorCents(root + 4, root + 7, 6 / 5.0), 0, toleranceCents);
    }

    public void Take(ReadOnlySpan<byte> message)
    {
        int channel = message[0] & 15;
        switch (message[0] >> 4)
        {
            case 9 when message[2] > 0:
                Notes.Add(new Heard(channel, message[1], message[2]));
                break;
            case 8 or 9:
                int key = message[1];
                Notes.Find(note => note.IsDown && note.Channel == channel && note.Key == key)?.IsDown = false;
                break;
            case 11:
                Control(channel, message[1], message[2]);
                break;
            case 14:
                bend[channel] = ((message[2] * 128) + message[1] - 8192) / 8192.0;
                break;
            case 15 when message is [0xF0, 0x7F, _, 8, 2, _, _, .. var entries, 0xF7]:
                for (; !entries.IsEmpty; entries = entries[4..])
                {
                    keyCents[entries[0]] = 100 * (entries[1] - entries[0] + (((entries[2] * 128) + entries[3]) / 16384.0));
                }

                break;
        }

        // A member's bend and a key's tuning stop at the note-off; a plain channel's bend reaches the tail too.
        foreach (Heard note in Notes.TakeLast(400))
        {
            bool isMember = IsMember(note.Channel);
            note.OwnCents = note.IsDown ? keyCents[note.Key] + (isMember ? BendCents(note.Channel) : 0) : note.OwnCents;
            note.Cents = note.OwnCents + BendCents(isMember ? 0 : note.Channel);
        }
    }

    private bool IsMember(int channel) => channel >= 1 && channel <= members;

    private double BendCents(int channel) => 100 * bend[channel] * range[channel];

    private void Control(int channel, int number, int value)
    {
        switch (number)
        {
            case 64:
                pedal[channel] = value >= 64;
                break;
            case 121:
                (pedal[channel], bend[channel]) = (false, 0);
                break;
            case 101 or 100:
                parameter[channel] = number == 101 ? (value * 128) + (parameter[channel] % 128) : (parameter[channel] / 128 * 128) + value;
                break;
            case 99 or 98:
                parameter[channel] = 16383;
                break;
            case 6 when parameter[channel] == 6 && channel == 0:
                members = value;
                range[0] = 2;
                Array.Fill(range, 48, 1, Math.Min(members, 15));
                break;
            case 6 when parameter[channel] == 0:
                range[channel] = value;
                break;
        }
    }

    internal sealed record Heard(int Channel, int Key, int Velocity)
    {
        /// <summary>Until its own note-off: some synthesizers ignore all-notes-off.</summary>
        public bool IsDown { get; set; } = true;

        public double OwnCents { get; set; }

        /// <summary>From its key's tempered pitch.</summary>
        public double Cents { get; set; }

        /// <summary>In cents above key 0.</summary>
        public double Pitch => (100 * Key) + Cents;
    }
}
