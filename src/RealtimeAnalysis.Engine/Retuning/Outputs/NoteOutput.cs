using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Sends everything on as it came. Each way of telling a synthesizer the tuning overrides what it needs.</summary>
internal class NoteOutput(Outbox outbox, MidiInput input)
{
    protected Outbox Outbox { get; } = outbox;

    protected MidiInput Input { get; } = input;

    public virtual void Configure(Routing routing)
    {
    }

    /// <summary>Says that a note will start on this sample, and at what pitch.</summary>
    public virtual void Expect(Note note)
    {
    }

    /// <summary>Says that a held note's pitch has changed.</summary>
    public virtual void Retune(Note note)
    {
    }

    /// <summary>Ends a sample's messages.</summary>
    public virtual void Commit(bool haveAllKeysMoved)
    {
    }

    /// <summary>Sends a controller, program, pressure or bend, which <see cref="Input"/> has taken already.</summary>
    public virtual void Forward(in EngineEvent message) => Outbox.Send(message);

    /// <summary>Says that the synthesizer may have lost its set-up.</summary>
    public virtual void Forget()
    {
    }

    /// <summary>Leaves the synthesizer with no pedal down and no tuning, for another output to take over.</summary>
    public virtual void Close() => Leave(channels: -1);

    /// <summary>Lifts the pedals and centres the wheels that the player holds on some channels, one bit each.</summary>
    public void Leave(int channels) => SendHeldControls(channels, isResuming: false);

    /// <summary>Takes those channels over from another output, with the pedals and wheels where the player has them.</summary>
    public void Resume(int channels) => SendHeldControls(channels, isResuming: true);

    public void SendForNote(Note note, in EngineEvent message)
    {
        if (message.Kind == EventKind.NoteOn)
        {
            Start(note);
        }
        else if (message.Kind == EventKind.NoteTuning && note.IsTuned)
        {
            note.ExpressionCents = Math.Clamp(message.Cents, -12000, 12000);
            Retune(note);
        }
        else if (message.Kind == EventKind.NoteOff && note.IsOnAir)
        {
            Stop(note, message);
        }
        else if (message.Kind == EventKind.NoteChoke && note.WasSent)
        {
            Choke(note, message);
        }
        else if (note.IsOnAir)
        {
            Express(note, message);
        }
    }

    protected virtual void Start(Note note) => note.IsOnAir = note.WasSent = SendAs(note, note.Strike with { Cents = note.IsTuned ? 0 : note.Strike.Cents });

    protected virtual void Stop(Note note, in EngineEvent release)
    {
        SendAs(note, release);
        note.IsOnAir = false;
    }

    protected virtual void Choke(Note note, in EngineEvent choke) => SendAs(note, choke);

    protected virtual void Express(Note note, in EngineEvent message) => SendAs(note, message);

    protected bool SendAs(Note note, in EngineEvent message) => Outbox.Send(message with { Channel = (byte)note.OutChannel, Number = (byte)note.OutKey, NoteId = note.OutId });

    private void SendHeldControls(int channels, bool isResuming)
    {
        for (channels &= 0xFFFF; channels != 0; channels &= channels - 1)
        {
            int channel = int.TrailingZeroCount(channels);
            for (int pedal = Controller.Sustain; pedal <= Controller.Hold2; pedal++)
            {
                if (Input[channel].Controllers[pedal] is > 0 and var value)
                {
                    Forward(new EngineEvent(EventKind.Control, channel, pedal, isResuming ? value : 0));
                }
            }

            if (Input.Wheel(channel) != 0)
            {
                Forward(new EngineEvent(EventKind.Bend, channel, 0, isResuming ? Input.Wheel(channel) : 0));
            }
        }
    }
}
