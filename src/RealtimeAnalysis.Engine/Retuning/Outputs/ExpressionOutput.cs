using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Tunes each note by VST3 or CLAP note expression.</summary>
internal sealed class ExpressionOutput(OutputParts parts) : KeyOutput(parts, tunesKeys: false)
{
    // VST3 keeps the ids from -10,000 to -1,000 for notes that a plugin makes.
    private const int FirstOwnId = -10_000;
    private const int OwnIds = 9000;

    private int notesNamed;

    public override void Retune(Note note)
    {
        if (note.IsOnAir)
        {
            SendAs(note, new EngineEvent(EventKind.NoteTuning, 0, 0, 0) { Cents = note.OutCents - Outbox.OffsetCents });
        }
    }

    protected override void Start(Note note)
    {
        if (note.OutId == EngineEvent.NoNoteId)
        {
            notesNamed = (notesNamed + 1) % OwnIds;
            note.OutId = FirstOwnId + notesNamed;
        }

        base.Start(note);
        Retune(note);
    }
}
