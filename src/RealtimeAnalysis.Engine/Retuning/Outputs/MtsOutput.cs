using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Tunes keys by real-time single-note SysEx. Notes keep their channels. A key that is right already is not sent. A
/// tuning takes four times a note's bytes, so on a crowded cable adaptive notes go first, if their keys are nearly
/// right, and one message follows for them all.
/// </summary>
internal sealed class MtsOutput(OutputParts parts, PitchPlanner planner) : KeyOutput(parts, tunesKeys: true)
{
    private const int HeaderBytes = 7;
    private const int MostKeysInMessage = 127;

    // A quarter-tone: no further than the adaptive tuning itself may move a note that has just begun.
    private const float NearlyRightCents = 50;

    private const double LongestWaitSeconds = 0.02;

    private readonly byte[] message = new byte[HeaderBytes + (4 * MostKeysInMessage) + 1];
    private readonly int[] notesOnKey = new int[128];
    private readonly int[] toldSteps = new int[128];
    private KeyTable cents;
    private KeySet expected, moved, detuned, told;
    private int listeningChannels;
    private double dueSeconds;

    public override bool IsBehind => moved != default;

    // The other modes are for synthesizers that read a key's tuning only when it is struck.
    private bool MayWait => Outbox.Cable.IsCrowded && planner.Mode == TuningMode.Adaptive
        && Outbox.Cable.Seconds < dueSeconds;

    public override int BytesToRetune(int notes) => HeaderBytes + (4 * notes) + 1;

    public override void Expect(Note note)
    {
        cents[note.Key] = note.OutCents - Outbox.OffsetCents;
        expected.Set(note.Key, true);
    }

    public override void Retune(Note note)
    {
        cents[note.Key] = note.OutCents - Outbox.OffsetCents;
        MarkMoved(note.Key);
        dueSeconds = Math.Min(dueSeconds, NoteTuner.JumpDueSeconds(note, Outbox.Cable.Seconds) ?? dueSeconds);
    }

    public override void Commit(bool haveAllKeysMoved) => CatchUp(atOnce: false);

    public override void CatchUp(bool atOnce)
    {
        if (IsBehind && (atOnce || !MayWait))
        {
            SendTuning(ref moved);
        }
    }

    public override void Forget() => (listeningChannels, told) = (0, default);

    public override void Close(bool isForGood)
    {
        base.Close(isForGood);
        (cents, moved) = (default, default);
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

        // The player's own tuning may have changed since the note was announced.
        if (expected.Has(note.Key) || cents[note.Key] != note.OutCents - Outbox.OffsetCents)
        {
            Expect(note);
            foreach (int key in expected)
            {
                // A key whose old note has yet to be released waits, or that note's tail would take the new pitch.
                bool isDue = key == note.Key || notesOnKey[key] == 0;
                expected.Set(key, !isDue);
                if (isDue)
                {
                    MarkMoved(key);
                }
            }
        }

        if (moved.Has(note.Key))
        {
            float toldCents = told.Has(note.Key) ? (toldSteps[note.Key] / 163.84f) - (100 * note.Key) : 0;
            CatchUp(atOnce: Math.Abs(cents[note.Key] - toldCents) > NearlyRightCents);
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

    private void MarkMoved(int key)
    {
        dueSeconds = IsBehind ? dueSeconds : Outbox.Cable.Seconds + LongestWaitSeconds;
        moved.Set(key, true);
    }

    private void SendTuning(ref KeySet keys)
    {
        int count = 0;
        foreach (int key in keys)
        {
            // The highest value of all means "no change".
            int steps = (int)Math.Clamp(Math.Round((key + (cents[key] / 100.0)) * 16384), 0, (128 * 16384) - 2);
            if (told.Has(key) && toldSteps[key] == steps)
            {
                continue;
            }

            told.Set(key, true);
            toldSteps[key] = steps;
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
        told = Outbox.SendSysEx(message.AsSpan(0, BytesToRetune(keyCount))) ? told : default;
    }
}
