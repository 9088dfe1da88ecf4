using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

// Where a part's messages go between its notes: to the channels on which it is heard, as fast as a cable allows.
internal abstract partial class BendOutput
{
    // How long a release is taken to ring, and so to need its part's volume and pan.
    private const double TailSeconds = 2;

    // A held note that lags its wheel for longer is heard to be out of tune.
    private const double LongestWheelLagSeconds = 0.015;

    public override bool IsBehind => !backlog.IsEmpty;

    public override void CatchUp(bool atOnce) => backlog.CatchUp(atOnce);

    public override void Forward(in EngineEvent message)
    {
        bool isControl = message.Kind == EventKind.Control;
        if (message.Kind == EventKind.Bend || Input.SetsPitch(message))
        {
            FollowPitch(message.Channel);
        }
        else if (Input.IsPerNote(message))
        {
            int channels = ChannelsWithNotes(message.Channel, areHeld: Input.IsMpe);
            backlog.Add(channels, Owed.Expression, backlog.IsSudden(message.Channel));
        }
        else if (!isControl || !(Controller.SelectsParameter(message.Number) || Controller.IsPrefix(message.Number)))
        {
            // Omni would undo the spreading of notes, and mono is set with the next note. Here they only end notes.
            bool isMode = isControl && message.Number > Controller.AllNotesOff;
            Distribute(isMode ? message with { Number = Controller.AllNotesOff, Value = 0 } : message);
            if (isControl && message.Number == Controller.ResetAll)
            {
                backlog.Add(ChannelsWithNotes(), Owed.Bend | Owed.Expression, atOnce: true);
            }

            CountStrayNotes();
        }
    }

    public override void Forward(in PartSysEx message)
    {
        FollowSettings(message.Part);
        FollowPitch(message.Part);
        CountStrayNotes();
    }

    public override void FollowKey(Note note) => backlog.Add(1 << note.OutChannel, Owed.Bend, atOnce: true);

    /// <summary>Sends a message that concerns a whole part.</summary>
    protected abstract void Distribute(in EngineEvent message);

    /// <summary>Sends what has changed in a part's state without a message of its own.</summary>
    protected virtual void FollowSettings(int source) => SendToPart(new EngineEvent(EventKind.Program, source, 0, 0));

    protected void SendToPart(in EngineEvent message)
    {
        int number = message.Kind == EventKind.Control ? message.Number : -1, held = ChannelsWithNotes(), channels = 0;
        bool isCommand = number >= Controller.AllSoundOff, isPedal = Controller.IsPedal(number);
        bool isSetUp = message.Kind == EventKind.Program || Controller.SetsParameter(number);
        bool isForAllOfMpe = message.IsExpression && Input.IsMpe && message.Channel == Input.Master;
        int heard = 0;
        foreach (OutChannel channel in NoteChannels)
        {
            if (!Input.Reaches(message.Channel, channel.Part))
            {
                continue;
            }

            bool holdsNote = ((held >> channel.Number) & 1) != 0;
            bool isRinging = bendsTails && channel.Ringing.Count > 0;
            channel.HeldSeconds = holdsNote || isRinging ? Outbox.Cable.Seconds : channel.HeldSeconds;
            bool isHeard = isPedal ? holdsNote || channel.HasPedal(number) : Outbox.Cable.Seconds - channel.HeldSeconds < TailSeconds;

            // A sustain that goes down matters only at the next release, and the soft pedal at the next note.
            bool isSwitch = isPedal && channel.IsSwitchedBy(number, message.SevenBits)
                && number != Controller.Soft && (number != Controller.Sustain || message.SevenBits < 64);
            if (isCommand ? channel.IsUsed || channel.Number == message.Channel : isHeard && (isForAllOfMpe || isSwitch))
            {
                // These decide how long notes last, or are not part of a channel's state, and so cannot wait.
                PressSustainBefore(message, channel);
                channel.Send(message);
            }

            heard |= isHeard ? 1 << channel.Number : 0;
            channels |= 1 << channel.Number;
        }

        if (!isCommand && !isForAllOfMpe)
        {
            // In silence one channel is kept informed, for the synthesizer's display and its MIDI learn.
            Owed what = message.IsExpression ? Owed.Expression : Owed.Controllers;
            heard &= isSetUp ? held : ~0;
            backlog.Add(heard != 0 ? heard : channels & -channels, what, !isPedal && backlog.IsSudden(message.Channel));

            // A new sound takes many bytes, which the next notes should not have to wait for.
            backlog.AddForLater(isSetUp ? channels & ~heard : 0, Owed.Controllers, isPressing: false);
        }
    }

    /// <summary>A sustain that has yet to reach a channel must catch what the sostenuto lets go.</summary>
    private void PressSustainBefore(in EngineEvent message, OutChannel channel)
    {
        ChannelState part = Input[Input.PartOf(message.Channel)];
        if (message is { Kind: EventKind.Control, Number: Controller.Sostenuto, SevenBits: < 64 }
            && part.IsOn(Controller.Sustain) && channel.IsSwitchedBy(Controller.Sustain, 127))
        {
            channel.Control(Controller.Sustain, part.Controllers[Controller.Sustain]);
        }
    }

    private void FollowPitch(int source)
    {
        int channels = ChannelsWithNotes(Input.IsMpe && source == Input.Master ? OutChannel.Nobody : source);
        backlog.Add(channels, Owed.Bend, backlog.IsSudden(source));
        backlog.Hurry(channels & ChannelsWithNotes(areHeld: true), Outbox.Cable.Seconds + LongestWheelLagSeconds);
    }

    private void Settle(int number, Owed what)
    {
        OutChannel channel = Channels[number];
        int part = Input.HasParts ? channel.Part : MidiInput.WholeInstrument;
        if ((what & Owed.Controllers) != 0 && part != OutChannel.Nobody)
        {
            channel.Match(Input[part], withPedals: bendsTails);
        }

        if ((what & Owed.Expression) != 0 && channel.Source != OutChannel.Nobody)
        {
            channel.MatchExpression(Input[channel.Source]);
        }

        if ((what & Owed.Bend) != 0)
        {
            bender.Refresh(channel);
        }
    }

    /// <summary>One bit for each channel that has a note, of one of the player's channels or of any.</summary>
    private int ChannelsWithNotes(int source = OutChannel.Nobody, bool areHeld = false)
    {
        int channels = 0;
        foreach (Note note in Table.Notes)
        {
            bool counts = note.IsTuned && (areHeld ? note.IsOnAir : note.WasSent);
            channels |= counts && (source == OutChannel.Nobody || note.InChannel == source) ? 1 << note.OutChannel : 0;
        }

        return channels;
    }

    /// <summary>Counts the notes that sound on another part's channel, if that part's controllers are not theirs.</summary>
    private void CountStrayNotes()
    {
        foreach (Note note in Input.HasParts ? Table.Notes : [])
        {
            int part = Channels[note.OutChannel].Part;
            if (note.IsTuned && note.WasSent && note.IsSounding && part != note.InChannel && part != OutChannel.Nobody
                && !Input[part].ControlsLike(Input[note.InChannel], withPedals: bendsTails))
            {
                Troubles.Add(note, NoteTrouble.Controllers, unless: NoteTrouble.Misvoiced);
            }
        }
    }
}
