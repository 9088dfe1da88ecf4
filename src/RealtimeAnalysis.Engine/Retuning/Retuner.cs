using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Outputs;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>
/// Follows the player's events and sends them on, tuned. The events of one sample are gathered first, so that a chord
/// is tuned as a whole, and then leave on that sample in the order in which they came.
/// </summary>
internal sealed class Retuner : IDisposable
{
    /// <summary>Past this, the sample's events go out in more than one batch.</summary>
    public const int BatchCapacity = 2 * NoteTable.Capacity;

    private readonly (EngineEvent Event, Note? Note)[] batch = SpareParts.Batches.Take();
    private readonly NoteTuner tuner;
    private int batched, plansSeen;
    private bool hasChordChanged;
    private bool havePitchesChanged;
    private double seconds;

    public Retuner(MtsEspMaster mtsEsp)
    {
        Planner = new PitchPlanner(Table);
        Router = new Router(Table, Planner, mtsEsp);
        tuner = new NoteTuner(Table, Planner, Router.Outbox.Cable);
    }

    public NoteTable Table { get; } = new();

    public PitchPlanner Planner { get; }

    public Router Router { get; }

    /// <summary>Told of every note that sounds, before it is swept from the table.</summary>
    public Action<Note>? NoteUpdated { get; init; }

    /// <summary>Whether <see cref="Step"/> has work: a glide, or messages that wait for room on the cable.</summary>
    public bool NeedsSteps => tuner.IsGliding || Router.Output.IsBehind;

    public float GlideSeconds
    {
        set => tuner.GlideSeconds = value;
    }

    public void MoveTo(int sample, double nowSeconds) =>
        (Router.Outbox.Sample, Router.Outbox.Tag, Router.Outbox.Cable.Seconds, seconds) = (sample, 0, nowSeconds, nowSeconds);

    /// <summary>Takes up changed settings of the input and output.</summary>
    public void Route(Routing routing)
    {
        Router.Input.Zone.IsAssumed = routing.AssumesMpe;
        Reroute(routing);
    }

    /// <summary>Has the notes follow a reference pitch that moved, or settings that the planner has already.</summary>
    public void Refresh(bool solvesChord = false) =>
        (hasChordChanged, havePitchesChanged) = (hasChordChanged || solvesChord, true);

    /// <summary>Gives back the large parts, after which nothing may be called.</summary>
    public void Dispose()
    {
        SpareParts.Batches.Return(batch);
        Router.Dispose();
        Table.Dispose();
        Planner.Dispose();
    }

    /// <param name="sysEx">The event's bytes, if it is SysEx.</param>
    public void Take(in EngineEvent taken, ReadOnlySpan<byte> sysEx = default)
    {
        if (batched >= BatchCapacity)
        {
            Flush();
        }

        switch (taken.Kind)
        {
            case EventKind.NoteOn:
                Strike(taken);
                break;
            case EventKind.NoteOff or EventKind.KeyPressure or EventKind.NoteTuning or EventKind.Expression:
                TakeForNotes(taken);
                break;
            case EventKind.NoteChoke:
                Choke(taken);
                break;
            case EventKind.SysEx or EventKind.System:
                TakeSystem(taken, sysEx);
                break;
            case EventKind.Control:
                TakeControl(taken);
                break;
            case EventKind.Program:
                TakeAlone(taken);
                break;
            default:
                batch[batched++] = (taken, null);
                break;
        }
    }

    /// <summary>Tunes and sends what has been taken.</summary>
    public void Flush()
    {
        // An engine for another port may have planned the chord anew.
        bool isPlanNew = plansSeen != Planner.PlanCount;
        if (batched == 0 && !hasChordChanged && !havePitchesChanged && !isPlanNew)
        {
            return;
        }

        Router.Outbox.Tag = batched > 0 ? batch[0].Event.Tag : 0;
        if (hasChordChanged)
        {
            tuner.PlanChord(seconds);
        }

        plansSeen = Planner.PlanCount;
        if (hasChordChanged || havePitchesChanged || isPlanNew)
        {
            tuner.Aim(seconds, Router.Output);
        }

        foreach (ref (EngineEvent Event, Note? Note) entry in batch.AsSpan(0, batched))
        {
            Router.Send(entry.Event, entry.Note);
        }

        if (tuner.HasNewGlide)
        {
            // After the notes, which must not wait for it on a slow cable.
            tuner.Glide(seconds, Router.Output);
        }

        Router.Output.Commit(havePitchesChanged);
        (batched, hasChordChanged, havePitchesChanged) = (0, false, false);
        Announce();
        Sweep();
    }

    public void Step()
    {
        if (tuner.IsGliding)
        {
            tuner.Glide(seconds, Router.Output);
            Router.Output.Commit(false);
            Announce();
        }

        Router.Output.CatchUp(atOnce: false);
    }

    /// <summary>Ends every note and lifts the pedals. A panic also tells all channels, in case others' notes hang there.</summary>
    public void EndAll(bool isPanic)
    {
        CutNotes();
        Table.LiftPedals();
        Router.LetGo();
        Router.Input.ForgetWhoPlayed();
        Planner.Reset();
        if (isPanic)
        {
            Router.SilenceEveryChannel();
        }

        // The synthesizer may be new, or may have been reset along with this engine.
        Router.Output.Forget();
    }

    /// <summary>After a fault, releases what is on the air while trusting as little as it can.</summary>
    public void Abandon()
    {
        (batched, hasChordChanged) = (0, false);
        Router.Feed.Silence();
        foreach (Note note in Table.Notes)
        {
            if (note.IsOnAir)
            {
                Router.Outbox.Send(new EngineEvent(EventKind.NoteOff, note.OutChannel, note.OutKey, 64) { NoteId = note.OutId });
            }

            note.IsOnAir = note.IsDown = note.IsSounding = false;
        }

        Sweep();
        for (int channel = 0; channel < 16; channel++)
        {
            Router.Outbox.Control(channel, Controller.Sustain, 0);
            Router.Outbox.Control(channel, Controller.Sostenuto, 0);
            Router.Outbox.Send(new EngineEvent(EventKind.Bend, channel, 0, 0));
        }
    }

    private void Strike(in EngineEvent strike)
    {
        bool isTuned = Router.Tunes(strike.Channel);
        int key = isTuned ? Math.Clamp(strike.Number + Router.Input.Pitch.ShiftOf(strike.Channel), 0, 127) : strike.Number;
        foreach (Note earlier in Table.Notes)
        {
            // Without ids, one note-off may be all that comes for both. Transposed, the synthesizer sees two keys.
            bool isSameKey = earlier.InChannel == strike.Channel && earlier.Strike.Number == strike.Number;
            if (earlier.IsDown && (earlier.IsNamedBy(strike) || (isSameKey && earlier.Key != key)))
            {
                Release(earlier, 64, strike.Tag);
            }
        }

        if (isTuned && Planner.IsSilent(key))
        {
            ReportEnd(strike);
            return;
        }

        if (Table.IsFull)
        {
            Flush();
        }

        if (Table.IsFull)
        {
            Cut(Table.LeastMissed, strike.Tag);
            Flush();
        }

        Note note = Table.Add(strike, key, seconds, isTuned);
        if (isTuned)
        {
            Router.Input.Pitch.Begin(note);
        }

        batch[batched++] = (strike, note);
        hasChordChanged |= isTuned;
    }

    private void TakeForNotes(in EngineEvent taken)
    {
        bool isFound = false;
        foreach (Note note in Table.Notes)
        {
            if (note.IsDown && note.IsNamedBy(taken))
            {
                isFound = true;
                if (taken.Kind == EventKind.NoteOff)
                {
                    Release(note, taken.Value, taken.Tag);
                }
                else
                {
                    batch[batched++] = (taken, note);
                }
            }
        }

        if (!isFound && taken.Channel != EngineEvent.Any && taken.Number != EngineEvent.Any)
        {
            batch[batched++] = (taken, null);
        }
    }

    private void Choke(in EngineEvent choke)
    {
        foreach (Note note in Table.Notes)
        {
            if (!note.IsDown && note.IsNamedBy(choke))
            {
                Cut(note, choke.Tag);
                batch[batched++] = (choke, note);
            }
        }
    }

    private void Sweep()
    {
        foreach (Note note in Table.Notes)
        {
            if (!note.IsSounding)
            {
                ReportEnd(note.Strike);
            }
        }

        Table.Sweep();
    }

    private void ReportEnd(in EngineEvent strike)
    {
        // A host cannot tell a note from its successor of the same name, so the two have one end.
        if (strike.ExpressionId == EngineEvent.WantsEnd && !Table.Sounds(strike))
        {
            Router.Outbox.Send(strike with { Kind = EventKind.NoteEnd });
        }
    }

    private void TakeControl(in EngineEvent control)
    {
        int number = control.Number;
        bool isTuned = Router.ConcernsParts(control);
        if (number is Controller.Sustain or Controller.Sostenuto or Controller.ResetAll && isTuned)
        {
            bool isDown = number != Controller.ResetAll && control.SevenBits >= 64;
            hasChordChanged |= number != Controller.Sostenuto && Table.Pedal(control.Channel, Controller.Sustain, isDown);
            hasChordChanged |= number != Controller.Sustain && Table.Pedal(control.Channel, Controller.Sostenuto, isDown);
        }
        else if (Controller.EndsNotes(number))
        {
            foreach (Note note in Table.Notes)
            {
                if (Router.Covers(control.Channel, note))
                {
                    Release(note, 64, control.Tag);
                    note.IsSounding &= number != Controller.AllSoundOff;
                }
            }
        }
        else if (number == Controller.BankHigh || Controller.SetsParameter(number))
        {
            TakeAlone(control);
            return;
        }

        batch[batched++] = (control, null);
    }

    /// <summary>For messages that can change how the channels are read.</summary>
    private void TakeAlone(in EngineEvent taken)
    {
        batch[batched++] = (taken, null);
        Flush();
        Reroute(Router.Routing);
    }

    private void TakeSystem(in EngineEvent taken, ReadOnlySpan<byte> sysEx)
    {
        bool isReset = taken.Kind == EventKind.SysEx ? GeneralMidi.IsReset(sysEx) : taken.Number == 0xFF;
        if (taken.Kind == EventKind.System && !isReset)
        {
            batch[batched++] = (taken, null);
            return;
        }

        Flush();
        Router.Outbox.Tag = taken.Tag;
        Router.SendSystem(taken, sysEx, isReset);
        Router.Output.Commit(false);
        Announce();
        if (isReset)
        {
            hasChordChanged |= Table.Notes.Length > 0;
            for (int channel = 0; channel < 16; channel++)
            {
                Table.Pedal(channel, Controller.Sustain, false);
                Table.Pedal(channel, Controller.Sostenuto, false);
            }
        }

        Reroute(Router.Routing);
    }

    private void Reroute(Routing routing)
    {
        if (Router.MustCutNotesFor(routing))
        {
            CutNotes();
        }

        Router.Use(routing);
    }

    private void CutNotes()
    {
        Flush();
        foreach (Note note in Table.Notes)
        {
            Cut(note, 0);
        }

        Flush();
    }

    private void Cut(Note note, int tag)
    {
        Release(note, 64, tag);
        note.IsSounding = false;
    }

    private void Release(Note note, float velocity, int tag)
    {
        hasChordChanged |= note.IsTuned;
        if (note.IsDown)
        {
            Table.Release(note);
            Router.Output.ExpectRelease(note);
            batch[batched++] = (new EngineEvent(EventKind.NoteOff, note.InChannel, note.Key, velocity) { Tag = tag }, note);
        }
    }

    private void Announce()
    {
        foreach (Note note in Table.Notes)
        {
            NoteUpdated?.Invoke(note);
            Router.Feed.Follow(note);
        }
    }
}
