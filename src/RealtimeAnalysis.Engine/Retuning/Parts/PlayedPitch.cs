using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>
/// Says what pitch the player asks of a note, in three shares, since outputs differ in what they leave to the
/// synthesizer. Transposition goes into <see cref="Note.Key"/>, so that chords are tuned as they sound. What is set key
/// by key goes into <see cref="Note.KeyCents"/>, which every output sends with its own tuning. The wheel, fine tuning and
/// GS or XG scale tuning make up <see cref="ChannelCents"/>, which only the outputs that move notes to other channels
/// must add. Master tuning reaches every channel, and is left to the synthesizer unless that reads no SysEx.
/// </summary>
internal sealed class PlayedPitch(MpeZone zone)
{
    // An adaptive tuning moves a held note by a comma, and a gesture moves it further.
    private const float WidestRetuningCents = 30;

    // In its first moments a note may jump further, to anywhere this near its semitone.
    private const float AdaptiveReachCents = 25.5f;

    // An 11-limit tuning lies up to 55 cents from tempered.
    private const float WidestOffsetCents = 75;

    private readonly ChannelPitch[] channels = new ChannelPitch[16];

    public PortTuning Port { get; } = new();

    public Span<ChannelPitch> Channels => channels;

    public bool FoldsMasterTuning { get; set; }

    /// <summary>Whether a tuning that the notes come with is left out.</summary>
    public bool DropsOldTuning { get; set; }

    public ref ChannelPitch this[int channel] => ref channels[channel];

    public float RangeSemitones(int channel) => channels[channel].RangeSemitones ?? (zone.HasMember(channel) ? 48 : 2);

    /// <summary>The semitones by which a new note on a channel sounds above its key.</summary>
    public int ShiftOf(int channel) => channels[channel].KeyShift + CoarseOf(channel);

    /// <summary>What a synthesizer that is sent the player's messages adds to a note on the player's channel.</summary>
    public float ChannelCents(Note note)
    {
        ref ChannelPitch own = ref channels[note.InChannel];
        float fine = own.FineCents + (zone.HasMember(note.InChannel) ? channels[zone.Master].FineCents : 0);
        return DropsOldTuning ? fine : fine + WheelCents(note) + own.Scale[note.Key % 12];
    }

    /// <summary>From the key's tempered pitch, with all that the player and the retuner add.</summary>
    public float SoundingCents(Note note) =>
        note.Cents + note.OwnCents + ChannelCents(note) + (FoldsMasterTuning ? 0 : Port.MasterCents);

    /// <summary>Fixes what a note keeps from its note-on.</summary>
    public void Begin(Note note)
    {
        note.ShiftCents = 100 * (note.Strike.Number - note.Key + channels[note.InChannel].KeyShift);
        ReadTables(note);
        note.StruckCents = OldTuning(note);
        Update(note);
    }

    public void ReadTables(Note note)
    {
        ref ChannelPitch own = ref channels[note.InChannel];
        note.TableCents = own.OctaveCents[note.Strike.Number % 12] + Port.CentsOf(own.TuningProgram, note.Strike.Number);
    }

    /// <summary>Returns whether <see cref="Note.KeyCents"/> changed.</summary>
    public bool Update(Note note)
    {
        ref ChannelPitch own = ref channels[note.InChannel];
        float before = note.KeyCents, old = OldTuning(note);
        float move = old - note.StruckCents;
        note.HasGesture |= note.IsDown && Math.Abs(move) > WidestRetuning(move, note.StruckCents);
        note.KeyCents = note.ShiftCents + (100 * CoarseOf(note.InChannel)) + (FoldsMasterTuning ? Port.MasterCents : 0)
            + (DropsOldTuning ? GestureIn(old, note.StruckCents)
                : note.TableCents + own.Scale[note.Strike.Number % 12] - own.Scale[note.Key % 12]);
        return note.KeyCents != before;
    }

    /// <summary>An MPE member's bend stops reaching a note at its release, since the next finger may take the channel.</summary>
    public void Release(Note note) => note.ReleasedWheelCents = OwnWheelCents(note.InChannel);

    /// <summary>Whether a note lay between the semitones from its start, and stayed about there.</summary>
    public static bool CameTuned(Note note) => !note.HasGesture && Math.Abs(OffsetIn(note.StruckCents)) > 1;

    public void TakeData(int channel, int parameter, int controller, int value)
    {
        channels[channel].TakeData(parameter, controller, value, RangeSemitones(channel));
        for (int each = 0; each < 16 && parameter == Controller.BendRangeRpn && zone.HasMember(channel); each++)
        {
            // One member's range is every member's.
            channels[each].RangeSemitones = channels[zone.HasMember(each) ? channel : each].RangeSemitones;
        }
    }

    public void ForgetRanges()
    {
        foreach (ref ChannelPitch channel in Channels)
        {
            channel.RangeSemitones = null;
        }
    }

    public void Clear()
    {
        Channels.Clear();
        Port.Reset();
    }

    private static float OffsetIn(float cents) =>
        Math.Abs(cents) < WidestOffsetCents ? cents : cents - (100 * MathF.Round(cents / 100));

    /// <summary>Keeps whole semitones, and of a move what is too wide for a retuning: all of it from a semitone on.</summary>
    private static float GestureIn(float cents, float struckCents)
    {
        if (Math.Abs(cents) < 1)
        {
            // The wheel has come home, as at the end of a scoop.
            return 0;
        }

        float move = cents - struckCents, widest = WidestRetuning(move, struckCents);
        float share = Math.Clamp((Math.Abs(move) - widest) / (100 - widest), 0, 1);
        return struckCents - OffsetIn(struckCents) + (share * move);
    }

    /// <summary>How far a tuning may take a note from its start, in the direction of a move.</summary>
    private static float WidestRetuning(float move, float struckCents)
    {
        float offset = OffsetIn(struckCents), toFarEdge = AdaptiveReachCents - (move < 0 ? -offset : offset);
        return Math.Abs(offset) > AdaptiveReachCents ? WidestRetuningCents : Math.Max(WidestRetuningCents, toFarEdge);
    }

    private float OldTuning(Note note) =>
        WheelCents(note) + note.TableCents + channels[note.InChannel].Scale[note.Strike.Number % 12];

    private int CoarseOf(int channel) =>
        channels[channel].Coarse + (zone.HasMember(channel) ? channels[zone.Master].Coarse : 0);

    private float WheelCents(Note note) => zone.HasMember(note.InChannel)
        ? (note.ReleasedWheelCents ?? OwnWheelCents(note.InChannel)) + OwnWheelCents(zone.Master)
        : OwnWheelCents(note.InChannel);

    private float OwnWheelCents(int channel) => channels[channel].Wheel * RangeSemitones(channel) * (100f / 8192);
}
