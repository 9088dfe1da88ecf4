using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>Brings each note to the pitch planned for its key: a new one at once, and a held one by a glide.</summary>
internal sealed class NoteTuner(NoteTable table, PitchPlanner planner)
{
    /// <summary>Glides move in steps of this length, which a MIDI cable can carry for a whole chord.</summary>
    public const double GlideStepSeconds = 0.0025;

    // A step this small is not heard as one.
    private const float SmoothStepCents = 3;

    // So little of a glide sounds much like a step, while a pedalled note left short of its pitch beats until it ends.
    private const double SkippedAtReleaseSeconds = 0.02;

    private double lastStepSeconds;

    public float GlideSeconds { get; set; }

    public bool IsGliding { get; private set; }

    /// <summary>Whether a glide has yet to take its first step, which is due on the sample that caused it.</summary>
    public bool HasNewGlide { get; private set; }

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
                if (planner.Mode != TuningMode.Steady && GlidingOn(note.Key) is { } twin)
                {
                    (note.Cents, note.FromCents, note.GlideStartSeconds) = (twin.Cents, twin.FromCents, twin.GlideStartSeconds);
                }

                output.Expect(note);
            }
            else if (note.IsDown && planner.Mode != TuningMode.Steady && Math.Abs(target - note.TargetCents) > 0.005f && !planner.IsSilent(note.Key))
            {
                Move(note, target, seconds, output);
            }
            else if (note is { IsDown: false, IsOnAir: true, IsSounding: true, IsShortOfTarget: true } && GlidingOn(note.Key) is null)
            {
                // Its note-off is about to leave, and the pedal will hold it wherever it is then.
                Advance(note, seconds + SkippedAtReleaseSeconds);
                output.Retune(note);
            }
        }
    }

    public void Glide(double seconds, NoteOutput output)
    {
        (IsGliding, HasNewGlide, lastStepSeconds) = (false, false, seconds);
        foreach (Note note in table.Notes)
        {
            if (note.IsDown && note.IsShortOfTarget)
            {
                IsGliding |= Advance(note, seconds);
                output.Retune(note);
            }
        }
    }

    private void Move(Note note, float target, double seconds, NoteOutput output)
    {
        bool wasGliding = note.IsShortOfTarget, isSmallChange = Math.Abs(target - note.TargetCents) < SmoothStepCents;
        bool isYoung = planner.MayJump(note.Key) && seconds - note.StruckSeconds < 0.03;
        note.TargetCents = target;
        if (GlideSeconds == 0 || isYoung || Math.Abs(target - note.Cents) < SmoothStepCents)
        {
            note.Cents = target;
            output.Retune(note);
        }
        else if (!wasGliding)
        {
            (note.FromCents, note.GlideStartSeconds, IsGliding, HasNewGlide) = (note.Cents, seconds - GlideStepSeconds, true, true);
        }
        else if (!isSmallChange)
        {
            (note.FromCents, note.GlideStartSeconds, IsGliding) = (note.Cents, lastStepSeconds, true);
        }
    }

    /// <summary>Puts a note where its glide is at a time. Returns whether it has further to go.</summary>
    private bool Advance(Note note, double seconds)
    {
        // A move smaller than the usual comma goes at a comma's speed, and so is pure sooner.
        float share = Math.Min(Math.Abs(note.TargetCents - note.FromCents) / JustIntervals.SyntonicCommaCents, 1);
        double progress = (seconds - note.GlideStartSeconds) / (share * GlideSeconds);
        note.Cents = progress < 1 ? float.Lerp(note.FromCents, note.TargetCents, (float)progress) : note.TargetCents;
        return progress < 1;
    }

    /// <summary>A held note that glides on a key. MTS has one pitch for a key, so any other note on it must go along.</summary>
    private Note? GlidingOn(int key)
    {
        foreach (Note note in IsGliding ? table.Notes : [])
        {
            if (note.IsDown && note.Key == key && note.IsShortOfTarget)
            {
                return note;
            }
        }

        return null;
    }
}
