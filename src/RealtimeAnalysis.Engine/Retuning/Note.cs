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

    /// <summary>What the output has of <see cref="Cents"/>. On a cable a glide takes fewer steps, and so runs ahead.</summary>
    public float SentCents;

    public double GlideStartSeconds;

    /// <summary>What the player adds by note expression.</summary>
    public float ExpressionCents;

    /// <summary>What the player adds key by key, and of that the share of transposition and of tuning tables.</summary>
    public float KeyCents, ShiftCents, TableCents;

    /// <summary>How far the player's bend and tables had it from its key when it was struck.</summary>
    public float StruckCents;

    /// <summary>Whether the player has since moved it further than a tuning would.</summary>
    public bool HasGesture;

    /// <summary>The controllers that came for this note alone, or -1.</summary>
    public int GlideSource, VelocityLow;

    /// <summary>One bit for each <see cref="NoteTrouble"/> that has been counted.</summary>
    public int Troubles;

    /// <summary>Its channel's bend when the key came up.</summary>
    public float? ReleasedWheelCents;

    // What the synthesizer has been told: a note-on, and no note-off yet.
    public bool WasSent, IsOnAir;

    public int OutChannel, OutKey, OutId;

    /// <summary>How many of the keys from <see cref="Key"/> to <see cref="OutKey"/> stand for <see cref="KeyCents"/>.</summary>
    public int KeysMovedByPlayer;

    /// <summary>What the player added to it when its note-off left.</summary>
    public float LastAskedCents;

    /// <summary>It found no channel of its own pitch, and must not bend the one that it shares.</summary>
    public bool IsGuest;

    /// <summary>Which tone of the built-in voice it started.</summary>
    public int Tone;

    /// <summary>Its id for a hosted instrument, or 0, and the pitch that the instrument was last told.</summary>
    public int FedId;
    public float FedCents;

    /// <summary>The key as it sounds, after the channel's transposition.</summary>
    public int Key { get; private set; }

    public int InChannel => Strike.Channel;

    /// <summary>What the player adds to this note, apart from what its channel does.</summary>
    public float OwnCents => ExpressionCents + KeyCents;

    /// <summary>What every output must send.</summary>
    public float OutCents => SentCents + OwnCents;

    public bool IsShortOfTarget => Cents != TargetCents || SentCents != TargetCents;

    public void Begin(in EngineEvent strike, int key, double seconds, bool isTuned)
    {
        (Strike, StruckSeconds, IsTuned, Tone, ReleasedWheelCents) = (strike, seconds, isTuned, NoToneYet, null);
        (OutChannel, OutKey, OutId) = (strike.Channel, key, strike.NoteId);
        (Key, SentCents, KeyCents, StruckCents, HasGesture, Troubles) = (key, 0, 0, 0, false, 0);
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
