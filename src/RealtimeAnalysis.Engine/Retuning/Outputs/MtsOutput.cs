using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Tunes keys by real-time single-note SysEx. Notes keep their channels.</summary>
internal sealed class MtsOutput(Outbox outbox, MidiInput input) : NoteOutput(outbox, input)
{
    private const int HeaderBytes = 7;
    private const int MostKeysInMessage = 127;

    private readonly byte[] message = new byte[HeaderBytes + (4 * MostKeysInMessage) + 1];
    private readonly int[] notesOnKey = new int[128];
    private KeyTable cents;
    private KeySet expected, moved, detuned;
    private int listeningChannels;

    public override void Expect(Note note)
    {
        cents[note.Key] = note.PlayedCents;
        expected.Set(note.Key, true);
    }

    public override void Retune(Note note)
    {
        cents[note.Key] = note.PlayedCents;
        moved.Set(note.Key, true);
    }

    public override void Commit(bool haveAllKeysMoved) => SendTuning(ref moved);

    public override void Forget() => listeningChannels = 0;

    public override void Close()
    {
        base.Close();
        cents = default;
        KeySet restored = detuned;
        SendTuning(ref restored);
        detuned = default;
        Forget();
    }

    protected override void Start(Note note)
    {
        if (((listeningChannels >> note.OutChannel) & 1) == 0)
        {
            listeningChannels |= 1 << note.OutChannel;
            Outbox.SetRpn(note.OutChannel, Controller.TuningProgramRpn, 0, Input.SelectedParameter(note.OutChannel));
        }

        if (expected.Has(note.Key))
        {
            foreach (int key in expected)
            {
                // A key whose old note has yet to be released waits, or that note's tail would take the new pitch.
                bool isDue = key == note.Key || notesOnKey[key] == 0;
                moved.Set(key, isDue || moved.Has(key));
                expected.Set(key, !isDue);
            }

            SendTuning(ref moved);
        }

        base.Start(note);
        notesOnKey[note.Key] += note.IsOnAir ? 1 : 0;
    }

    protected override void Stop(Note note, in EngineEvent release)
    {
        if (moved.Has(note.Key) && !expected.Has(note.Key))
        {
            // Some synthesizers retune only the keys that are down.
            SendTuning(ref moved);
        }

        notesOnKey[note.Key]--;
        base.Stop(note, release);
    }

    private void SendTuning(ref KeySet keys)
    {
        int count = 0;
        foreach (int key in keys)
        {
            // The highest value of all means "no change".
            int steps = (int)Math.Clamp(Math.Round((key + (cents[key] / 100.0)) * 16384), 0, (128 * 16384) - 2);
            Span<byte> entry = message.AsSpan(HeaderBytes + (4 * count++));
            (entry[0], entry[1], entry[2], entry[3]) = ((byte)key, (byte)(steps >> 14), (byte)((steps >> 7) & 127), (byte)(steps & 127));
            if (count == MostKeysInMessage)
            {
                SendMessage(count);
                count = 0;
            }
        }

        if (count > 0)
        {
            SendMessage(count);
        }

        (detuned, keys) = (detuned | keys, default);
    }

    private void SendMessage(int keyCount)
    {
        ((ReadOnlySpan<byte>)[0xF0, 0x7F, 0x7F, 0x08, 0x02, 0x00]).CopyTo(message);
        message[HeaderBytes - 1] = (byte)keyCount;
        message[HeaderBytes + (4 * keyCount)] = 0xF7;
        Outbox.SendSysEx(message.AsSpan(0, HeaderBytes + (4 * keyCount) + 1));
    }
}
