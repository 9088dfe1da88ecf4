using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>What all outputs of an engine share.</summary>
internal sealed record OutputParts(Outbox Outbox, MidiInput Input, NoteTable Table, TroubleCounts Troubles, OutChannel[] Channels);

/// <summary>Sends everything on as it came. Each way of telling a synthesizer the tuning overrides what it needs.</summary>
internal class NoteOutput(OutputParts parts)
{
    public virtual Folded Folds => Folded.Nothing;

    /// <summary>Whether messages wait for room on the cable.</summary>
    public virtual bool IsBehind => false;

    protected Outbox Outbox { get; } = parts.Outbox;

    protected MidiInput Input { get; } = parts.Input;

    protected NoteTable Table { get; } = parts.Table;

    protected TroubleCounts Troubles { get; } = parts.Troubles;

    /// <param name="drumChannels">The synthesizer's channels that drums have, one bit each.</param>
    public virtual void Configure(Routing routing, int drumChannels)
    {
    }

    /// <summary>What one step of a glide takes of a MIDI cable.</summary>
    public virtual int BytesToRetune(int notes) => 0;

    /// <summary>Sends what waits, as far as the cable has room or all of it.</summary>
    public virtual void CatchUp(bool atOnce)
    {
    }

    /// <summary>Says that the player has changed a sounding note's <see cref="Note.KeyCents"/>.</summary>
    public virtual void FollowKey(Note note)
    {
    }

    /// <summary>Says that a note will start on this sample, and at what pitch.</summary>
    public virtual void Expect(Note note)
    {
    }

    /// <summary>Says that a note's release will be sent on this sample.</summary>
    public virtual void ExpectRelease(Note note)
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

    /// <summary>Sends a GS or XG part's settings, which <see cref="Input"/> has taken already.</summary>
    public virtual void Forward(in PartSysEx message) => Outbox.Send(message);

    /// <summary>Says that the synthesizer has been sent a reset.</summary>
    public virtual void Reset() => Forget();

    /// <summary>Says that the synthesizer may have lost its set-up.</summary>
    public virtual void Forget()
    {
    }

    /// <summary>Leaves the synthesizer with no pedal down and no tuning, for another output to take over.</summary>
    /// <param name="isForGood">No output follows, so the defaults come back, and not what the player had set.</param>
    public virtual void Close(bool isForGood) => Leave(channels: -1);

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

            if (Input.Pitch[channel].Wheel != 0)
            {
                Forward(new EngineEvent(EventKind.Bend, channel, 0, isResuming ? Input.Pitch[channel].Wheel : 0));
            }
        }
    }
}
