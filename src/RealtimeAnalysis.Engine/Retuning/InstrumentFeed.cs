using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>
/// Tells a hosted instrument each note with its whole pitch, whichever output is chosen for MIDI. The wheel and the
/// parameters that set its range are part of that pitch, and so are not passed on.
/// </summary>
internal sealed class InstrumentFeed(Router router, NoteTable table)
{
    private int lastId;

    /// <summary>Null while no instrument is hosted.</summary>
    public EventBuffer? Buffer { get; set; }

    /// <param name="note">The note that the message is for, if it is for one that is known.</param>
    public void Send(in EngineEvent message, Note? note)
    {
        if (Buffer is null)
        {
            return;
        }

        if (note is null)
        {
            SendControl(message);
        }
        else if (message.Kind == EventKind.NoteOn)
        {
            lastId = (lastId % (int.MaxValue - 1)) + 1;
            (note.FedId, note.FedCents) = (lastId, CentsOf(note));
            byte mark = router.IsDrums(note.InChannel) ? EngineEvent.IsDrum : default;
            SendFor(note, message with { ExpressionId = mark });
        }
        else if (message.Kind is EventKind.NoteOff or EventKind.KeyPressure)
        {
            SendFor(note, message);
        }
    }

    /// <summary>Says that a note's pitch has moved, or that no key or pedal holds it any more.</summary>
    public void Follow(Note note)
    {
        if (note.FedId == 0)
        {
            return;
        }

        if (!note.IsSounding)
        {
            SendFor(note, new EngineEvent(EventKind.NoteEnd, 0, 0, 0));
            note.FedId = 0;
        }
        else if (CentsOf(note) != note.FedCents)
        {
            note.FedCents = CentsOf(note);
            SendFor(note, new EngineEvent(EventKind.NoteTuning, 0, 0, 0));
        }
    }

    /// <summary>Ends every note and lifts every pedal.</summary>
    public void Silence() => Add(new EngineEvent(EventKind.System, 0, 0xFF, 0));

    private float CentsOf(Note note) => router.Input.Pitch.SoundingCents(note);

    private byte PartOf(int channel) => (byte)(router.Input.IsMpe ? router.Input.Master : channel);

    private void SendControl(in EngineEvent message)
    {
        bool isParameter = Controller.SelectsParameter(message.Number) || Controller.SetsParameter(message.Number);
        if (router.Input.IsMpe && router.Input.IsPerNote(message))
        {
            EventKind kind = message.Kind == EventKind.Pressure ? EventKind.KeyPressure : EventKind.Expression;
            foreach (Note note in table.Notes)
            {
                if (note.IsDown && note.InChannel == message.Channel)
                {
                    SendFor(note, message with { Kind = kind, ExpressionId = EngineEvent.Brightness });
                }
            }
        }
        else if (message.Kind is EventKind.Program or EventKind.Pressure
            || (message.Kind == EventKind.Control && !isParameter && message.Number <= Controller.ResetAll))
        {
            Add(message with { Channel = PartOf(message.Channel) });
        }
    }

    private void SendFor(Note note, in EngineEvent message)
    {
        if (note.FedId != 0)
        {
            Add(message with
            {
                Channel = PartOf(note.InChannel),
                Number = (byte)note.Key,
                NoteId = note.FedId,
                Cents = note.FedCents,
            });
        }
    }

    private void Add(in EngineEvent message) => Buffer?.Add(message with { Sample = router.Outbox.Sample });
}
