namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Tunes keys in the MTS-ESP Table. Notes pass as they came.</summary>
internal sealed class MtsEspOutput(OutputParts parts, PitchPlanner planner, MtsEspMaster master)
    : KeyOutput(parts, tunesKeys: true)
{
    public override void Expect(Note note) => Retune(note);

    public override void Retune(Note note) => master.Tune(note.Key, note.OutCents);

    public override void Commit(bool haveAllKeysMoved)
    {
        if (!haveAllKeysMoved)
        {
            return;
        }

        // A client on another track may read a key before this engine has seen its note.
        var (down, pedalled, _) = Table.Keys();
        for (int key = 0; key < 128; key++)
        {
            master.Filter(key, planner.IsSilent(key));
            if (!(down | pedalled).Has(key))
            {
                master.Tune(key, planner.Cents(key));
            }
        }

        foreach (Note note in Table.Notes)
        {
            if (note.IsTuned && note.IsSounding)
            {
                Retune(note);
            }
        }
    }
}
