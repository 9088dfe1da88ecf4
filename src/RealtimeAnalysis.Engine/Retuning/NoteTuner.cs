using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>Brings each note to the pitch planned for its key: a new one at once, and a held one by a glide.</summary>
internal sealed class NoteTuner(NoteTable table, PitchPlanner planner, Cable cable)
{
    /// <summary>Glides move in steps of this length, or of a multiple where a MIDI cable could not carry them.</summary>
    public const double GlideStepSeconds = 0.0025;

    // So soon after its start, a note may jump to another pitch without being heard to.
    private const double YoungSeconds = 0.03;

    // A step this small is not heard as one.
    private const float SmoothStepCents = 3;

    // So little of a glide sounds much like a step, while a pedalled note left short of its pitch beats until it ends.
    private const double SkippedAtReleaseSeconds = 0.02;

    // Glides leave half of a cable to the notes.
    private const double CableShare = 0.5;

    private double lastStepSeconds, nextSendSeconds;

    public float GlideSeconds { get; set; }

    public bool IsGliding { get; private set; }

    /// <summary>Whether a glide has yet to take its first step, which is due on the sample that caused it.</summary>
    public bool HasNewGlide { get; private set; }

    /// <summary>When a young note's jump must leave, so as not to be heard as one. Null for an older note.</summary>
    public static double? JumpDueSeconds(Note note, double seconds) =>
        seconds < note.StruckSeconds + YoungSeconds ? note.StruckSeconds + YoungSeconds - (2 * GlideStepSeconds) : null;

    /// <summary>Plans the chord anew, after notes have come or gone.</summary>
    public void PlanChord(double seconds)
    {
        KeySet down = default, pedalled = default, held = default;
        foreach (NoteTable port in planner.Tables)
        {
            var keys = port.Keys();
            (down, pedalled, held) = (down | keys.Down, pedalled | keys.Pedalled, held | keys.Held);
        }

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
                (note.Cents, note.SentCents, note.TargetCents, note.IsPlaced) = (target, target, target, true);
                if (planner.Mode != TuningMode.Steady && GlidingOn(note.Key) is { } twin)
                {
                    (note.Cents, note.FromCents, note.GlideStartSeconds) = (twin.Cents, twin.FromCents, twin.GlideStartSeconds);
                    note.SentCents = twin.SentCents;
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
                note.Cents = note.SentCents = CentsAt(note, seconds + SkippedAtReleaseSeconds);
                output.Retune(note);
            }
        }
    }

    /// <summary>
    /// Takes a step. If the cable will be busy for the next few, they are sent at once, so that a glide with fewer
    /// steps ends no later.
    /// </summary>
    public void Glide(double seconds, NoteOutput output)
    {
        int gliding = 0;
        foreach (Note note in table.Notes)
        {
            gliding += note.IsDown && note.SentCents != note.TargetCents ? 1 : 0;
        }

        double cost = cable.SecondsFor(gliding == 0 ? 0 : output.BytesToRetune(gliding));
        bool isDue = cost == 0 || HasNewGlide || seconds > nextSendSeconds - (GlideStepSeconds / 2);
        double skipped = cost == 0 ? 0 : Math.Floor((cable.BusySeconds + (cost / CableShare)) / GlideStepSeconds - 0.25);
        double ahead = Math.Max(skipped, 0) * GlideStepSeconds;
        nextSendSeconds = isDue && cost > 0 ? seconds + ahead + GlideStepSeconds : nextSendSeconds;
        (IsGliding, HasNewGlide, lastStepSeconds) = (false, false, seconds);
        foreach (Note note in table.Notes)
        {
            if (note.IsDown && note.IsShortOfTarget)
            {
                note.Cents = CentsAt(note, seconds);
                float sent = CentsAt(note, seconds + ahead);
                if (isDue && Math.Abs(note.TargetCents - sent) < Math.Abs(note.TargetCents - note.SentCents))
                {
                    note.SentCents = sent;
                    output.Retune(note);
                }

                IsGliding |= note.IsShortOfTarget;
            }
        }
    }

    private void Move(Note note, float target, double seconds, NoteOutput output)
    {
        bool wasGliding = note.IsShortOfTarget, isSmallChange = Math.Abs(target - note.TargetCents) < SmoothStepCents;
        bool isYoung = planner.MayJump(note.Key) && seconds - note.StruckSeconds < YoungSeconds;
        note.TargetCents = target;
        if (GlideSeconds == 0 || isYoung || Math.Abs(target - note.Cents) < SmoothStepCents)
        {
            note.Cents = note.SentCents = target;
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

    /// <summary>Where a note's glide is at a time.</summary>
    private float CentsAt(Note note, double seconds)
    {
        // A move smaller than the usual comma goes at a comma's speed, and so is pure sooner.
        float share = Math.Min(Math.Abs(note.TargetCents - note.FromCents) / JustIntervals.SyntonicCommaCents, 1);
        double progress = (seconds - note.GlideStartSeconds) / (share * GlideSeconds);
        return progress < 1 ? float.Lerp(note.FromCents, note.TargetCents, (float)progress) : note.TargetCents;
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
