using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>Brings each note to the pitch planned for its key: a new one at once, and a held one by a glide.</summary>
internal sealed class NoteTuner(NoteTable table, PitchPlanner planner)
{
    // A step this small is not heard as one.
    private const float SmoothStepCents = 3;

    public float GlideSeconds { get; set; }

    public bool IsGliding { get; private set; }

    /// <summary>Plans the chord anew, after notes have come or gone.</summary>
    public void PlanChord(double seconds)
    {
        (KeySet down, KeySet pedalled, KeySet held) = table.Keys();
        foreach (Note note in table.Notes)
        {
            if (note.IsTuned && !note.IsPlaced && !held.Has(note.Key))
            {
                planner.Strike(note.Key, seconds);
            }
        }

        planner.Plan(down, pedalled, seconds);
    }

    public void Aim(double seconds, NoteOutput output)
    {
        foreach (Note note in table.Notes)
        {
            if (!note.IsTuned)
            {
                continue;
            }

            float target = planner.Cents(note.Key);
            if (!note.IsPlaced)
            {
                (note.Cents, note.TargetCents, note.IsPlaced) = (target, target, true);
                output.Expect(note);
            }
            else if (note.IsDown && planner.Mode != TuningMode.Steady && Math.Abs(target - note.TargetCents) > 0.005f && !planner.IsSilent(note.Key))
            {
                Move(note, target, seconds, output);
            }
        }
    }

    public void Glide(double seconds, NoteOutput output)
    {
        IsGliding = false;
        foreach (Note note in table.Notes)
        {
            if (note.IsDown && note.Cents != note.TargetCents)
            {
                double progress = (seconds - note.GlideStartSeconds) / GlideSeconds;
                note.Cents = progress < 1 ? float.Lerp(note.FromCents, note.TargetCents, (float)progress) : note.TargetCents;
                IsGliding |= progress < 1;
                output.Retune(note);
            }
        }
    }

    private void Move(Note note, float target, double seconds, NoteOutput output)
    {
        bool wasGliding = note.Cents != note.TargetCents, isSmallChange = Math.Abs(target - note.TargetCents) < SmoothStepCents;
        bool isYoung = planner.MayJump(note.Key) && seconds - note.StruckSeconds < 0.03;
        note.TargetCents = target;
        if (GlideSeconds == 0 || isYoung || Math.Abs(target - note.Cents) < SmoothStepCents)
        {
            note.Cents = target;
            output.Retune(note);
        }
        else if (!wasGliding || !isSmallChange)
        {
            (note.FromCents, note.GlideStartSeconds, IsGliding) = (note.Cents, seconds, true);
        }
    }
}
