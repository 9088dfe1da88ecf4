using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>A note that a key or a pedal holds.</summary>
internal sealed class RoutedNote
{
    public int Id { get; set; }

    /// <summary>The key that was sent, and how far it lies above the one that was played.</summary>
    public int Key { get; set; }

    public int ShiftKeys { get; set; }

    /// <summary>From the key that was sent.</summary>
    public double Cents { get; set; }

    public bool IsDown { get; set; }

    public bool IsDrum { get; set; }

    public Lane Lane { get; set; } = null!;

    /// <summary>False on a lane that is bent for other notes.</summary>
    public bool SetsBend { get; set; }
}

/// <summary>
/// Turns the engine's feed, in which each note has an id and its whole pitch, into what one instrument obeys. It keeps
/// every note until its end, so that it can end them all.
/// </summary>
/// <remarks>Audio thread, but for the constructor.</remarks>
internal abstract class NoteRouter(Finding finding, Lane[] lanes)
{
    /// <summary>Past this, a new note ends the oldest.</summary>
    private const int MostNotes = 256;

    private readonly RoutedNote[] notes = [.. Enumerable.Range(0, MostNotes).Select(_ => new RoutedNote())];
    private bool hasChangedProgram;
    private volatile int count;

    /// <summary>Any thread may put a better curve in.</summary>
    public Finding Finding { get; set; } = finding;

    /// <summary>Any thread.</summary>
    public bool IsSilent => count == 0;

    /// <summary>The oldest first.</summary>
    protected ReadOnlySpan<RoutedNote> Notes => notes.AsSpan(0, count);

    protected Lane[] Lanes => lanes;

    /// <summary>Of the event in hand.</summary>
    protected int Sample { get; private set; }

    /// <summary>A note further from its key than this is played on another key.</summary>
    protected abstract double ReachCents { get; }

    /// <summary>Whether each channel has a sound of its own, and the tenth has drums.</summary>
    protected bool IsGeneralMidi { get; init; }

    /// <summary>Any thread.</summary>
    public bool TakeProgramChange() => Interlocked.Exchange(ref hasChangedProgram, false);

    public void Route(EventBuffer feed)
    {
        foreach (ref readonly EngineEvent each in feed.Events)
        {
            Sample = each.Sample;
            if (each.Kind == EventKind.NoteOn)
            {
                Start(each);
            }
            else if (each.Kind == EventKind.System)
            {
                EndAll();
            }
            else if (each.NoteId == EngineEvent.NoNoteId)
            {
                if (each.Kind == EventKind.Program)
                {
                    Volatile.Write(ref hasChangedProgram, true);
                }

                Control(each);
            }
            else if (IndexOf(each.NoteId) is >= 0 and int index)
            {
                Change(index, each);
            }
        }
    }

    /// <summary>Ends every note and lifts every pedal.</summary>
    public void EndAll()
    {
        while (count > 0)
        {
            End(count - 1);
        }

        LiftPedals();
    }

    /// <summary>Whether a key or a pedal holds a note of a copy other than the first.</summary>
    public bool Holds(int copy) => copy > 0 && copy < lanes.Length && lanes[copy].Notes > 0;

    /// <summary>Says each pitch again, after the instrument may have forgotten it.</summary>
    public virtual void Repeat()
    {
    }

    /// <summary>Chooses the note's lane, and sends it with its pitch.</summary>
    protected abstract void Strike(RoutedNote note, in EngineEvent noteOn);

    protected abstract void Tune(RoutedNote note);

    /// <summary>Sends a note-off, or a note's own pressure or brightness.</summary>
    protected abstract void Send(RoutedNote note, in EngineEvent message);

    /// <summary>Sends a part's controller, pressure or program.</summary>
    protected abstract void Control(in EngineEvent message);

    protected virtual void LiftPedals()
    {
        foreach (Lane lane in lanes)
        {
            lane.LiftPedals(Sample);
        }
    }

    private int IndexOf(int id)
    {
        int index = count - 1;
        while (index >= 0 && notes[index].Id != id)
        {
            index--;
        }

        return index;
    }

    private void Start(in EngineEvent noteOn)
    {
        bool isDrum = noteOn.ExpressionId == EngineEvent.IsDrum
            || (IsGeneralMidi && noteOn.Channel == TuningMessages.DrumChannel);

        // What plays no pitch may well be a drum machine.
        if (isDrum && !IsGeneralMidi && Finding.WasHeard)
        {
            return;
        }

        if (count == MostNotes)
        {
            End(0);
        }

        int shift = isDrum || Math.Abs(noteOn.Cents) <= ReachCents ? 0 : (int)Math.Round(noteOn.Cents / 100);
        RoutedNote note = notes[count];
        (note.Id, note.Key) = (noteOn.NoteId, Math.Clamp(noteOn.Number + shift, 0, 127));
        (note.ShiftKeys, note.IsDown, note.IsDrum) = (note.Key - noteOn.Number, true, isDrum);
        note.Cents = isDrum ? 0 : noteOn.Cents - (100.0 * note.ShiftKeys);
        Strike(note, noteOn with { Number = (byte)note.Key, Cents = 0, ExpressionId = 0 });
        note.Lane.Notes++;
        count++;
    }

    private void Change(int index, in EngineEvent message)
    {
        RoutedNote note = notes[index];
        if (message.Kind == EventKind.NoteEnd)
        {
            End(index);
        }
        else if (message.Kind == EventKind.NoteTuning)
        {
            note.Cents = note.IsDrum ? 0 : message.Cents - (100.0 * note.ShiftKeys);
            Tune(note);
        }
        else if (note.IsDown)
        {
            note.IsDown = message.Kind != EventKind.NoteOff;
            Send(note, message with { Number = (byte)note.Key, Cents = 0 });
        }
    }

    private void End(int index)
    {
        RoutedNote note = notes[index];
        if (note.IsDown)
        {
            note.IsDown = false;
            Send(note, new EngineEvent(EventKind.NoteOff, 0, note.Key, 64, Sample) { NoteId = note.Id });
        }

        note.Lane.Notes--;
        for (count--; index < count; index++)
        {
            notes[index] = notes[index + 1];
        }

        notes[count] = note;
    }
}
