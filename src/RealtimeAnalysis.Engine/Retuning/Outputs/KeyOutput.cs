using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Tunes notes where they are: they keep their channels, and the player's messages pass, but for those that are in the
/// notes' keys and tuning already.
/// </summary>
/// <param name="tunesKeys">Whether a key has one pitch on all channels.</param>
internal abstract class KeyOutput(OutputParts parts, bool tunesKeys) : NoteOutput(parts)
{
    public override Folded Folds => Folded.Keys;

    public override void Forward(in EngineEvent message)
    {
        bool isFolded = message.Kind == EventKind.Bend ? Input.Pitch.DropsOldTuning
            : Input.SetsPitch(message)
                && Input.SelectedParameter(message.Channel) is >= Controller.CoarseTuningRpn and <= Controller.TuningBankRpn;
        if (message is { Kind: EventKind.Control, Number: Controller.PortamentoSource })
        {
            base.Forward(message with { Value = Math.Clamp(message.SevenBits + Input.Pitch.ShiftOf(message.Channel), 0, 127) });
        }
        else if (!isFolded)
        {
            base.Forward(message);
        }
    }

    public override void Forward(in PartSysEx message)
    {
        Span<byte> data = stackalloc byte[message.Data.Length];
        for (int at = 0; at < data.Length; at++)
        {
            bool isFolded = message.First + at is PartSetting.GsKeyShift or PartSetting.XgKeyShift
                || (Input.Pitch.DropsOldTuning && PartSetting.PitchClassOf(message.First + at) >= 0);
            data[at] = isFolded ? (byte)PartSetting.Centre : message.Data[at];
        }

        base.Forward(new PartSysEx(message.Part, message.First, data, message.Device));
    }

    public override void FollowKey(Note note)
    {
        if (note.IsOnAir)
        {
            Retune(note);
            CountRivalsOf(note);
        }
        else
        {
            // Most synthesizers retune only the keys that are down.
            Troubles.Add(note, NoteTrouble.Bend);
        }
    }

    protected override void Start(Note note)
    {
        base.Start(note);
        CountRivalsOf(note);
    }

    /// <summary>Counts the notes that the player wants at another pitch, and that have this one's key.</summary>
    private void CountRivalsOf(Note note)
    {
        foreach (Note other in tunesKeys ? Table.Notes : [])
        {
            if (other.IsTuned && other.WasSent && other.IsSounding && other.Key == note.Key
                && Math.Abs(other.OwnCents - note.OwnCents) > 1)
            {
                Troubles.Add(other, NoteTrouble.Bend);
            }
        }
    }
}
