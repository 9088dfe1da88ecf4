using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>One note, from its note-on until no key or pedal holds it. Notes are pooled.</summary>
internal sealed class Note
{
    public const int NoToneYet = -1;

    /// <summary>The note-on as it came.</summary>
    public EngineEvent Strike;

    public double StruckSeconds;

    // What the player has done, up to the end of the current sample.
    public bool IsDown, IsSounding, IsLatched;

    /// <summary>False for drums and under bypass: the note passes as it came.</summary>
    public bool IsTuned;

    /// <summary>Whether the pitch has been chosen.</summary>
    public bool IsPlaced;

    /// <summary>From equal temperament at A = 440 Hz, now and at the ends of the latest glide.</summary>
    public float Cents, FromCents, TargetCents;

    public double GlideStartSeconds;

    /// <summary>What the player adds by note expression.</summary>
    public float ExpressionCents;

    /// <summary>Its channel's bend when the key came up.</summary>
    public float? ReleasedWheelCents;

    // What the synthesizer has been told: a note-on, and no note-off yet.
    public bool WasSent, IsOnAir;

    public int OutChannel, OutKey, OutId;

    /// <summary>It found no channel of its own pitch, and must not bend the one that it shares.</summary>
    public bool IsGuest;

    /// <summary>Which tone of the built-in voice it started.</summary>
    public int Tone;

    /// <summary>Its id for a hosted instrument, or 0, and the pitch that the instrument was last told.</summary>
    public int FedId;
    public float FedCents;

    public int Key => Strike.Number;

    public int InChannel => Strike.Channel;

    public float PlayedCents => Cents + ExpressionCents;

    public bool IsShortOfTarget => Cents != TargetCents;

    public void Begin(in EngineEvent strike, double seconds, bool isTuned)
    {
        (Strike, StruckSeconds, IsTuned, Tone, ReleasedWheelCents) = (strike, seconds, isTuned, NoToneYet, null);
        (OutChannel, OutKey, OutId) = (strike.Channel, strike.Number, strike.NoteId);
        IsDown = IsSounding = true;
        FedId = 0;
        IsLatched = IsPlaced = WasSent = IsOnAir = IsGuest = false;
        (Cents, FromCents, TargetCents, ExpressionCents) = (0, 0, 0, Math.Clamp(strike.Cents, -12000, 12000));
    }

    /// <summary>Whether an event that names a channel, a key or an id, any of them wild, means this note.</summary>
    public bool IsNamedBy(in EngineEvent other) =>
        (other.Channel == EngineEvent.Any || other.Channel == Strike.Channel)
        && (other.Number == EngineEvent.Any || other.Number == Strike.Number)
        && (other.NoteId == Strike.NoteId || other.NoteId == EngineEvent.NoNoteId || (Strike.NoteId == EngineEvent.NoNoteId && other.Number != EngineEvent.Any));
}
