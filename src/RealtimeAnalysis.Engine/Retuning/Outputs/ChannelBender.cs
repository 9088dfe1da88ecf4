using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Bends a channel to its note's pitch. A channel's range widens only when the player's own bend would not fit, and
/// narrows again for a later note, so that a synthesizer whose range is fixed stays in tune for all other notes.
/// </summary>
/// <param name="bendsTails">Whether the bend reaches released notes, and each channel has a range of its own.</param>
internal sealed class ChannelBender(Outbox outbox, MidiInput input, NoteTable table, TroubleCounts troubles, bool bendsTails)
{
    // As far as GS and XG go, and so exceeded only if the note is further off.
    private const int WidestUsualRange = 24;

    /// <summary>The range that the user chose.</summary>
    public int RangeSemitones { get; set; }

    public int StepsOf(Note note) => (int)MathF.Round(CentsOf(note) * 81.92f / RangeSemitones);

    /// <summary>For a note that is about to start, which gets its bend whether that has changed or not.</summary>
    public void Prepare(OutChannel channel, Note note)
    {
        int range = RangeFor(note, StepsOf(note) == channel.Steps ? channel.RangeSemitones : 0);
        if (range != channel.RangeSemitones)
        {
            channel.SendRange(range);
        }

        channel.Steps = StepsOf(note);
        channel.SendBend(BendOf(note, range));
    }

    public void Follow(OutChannel channel, Note note)
    {
        int range = RangeFor(note, channel.RangeSemitones), bend = BendOf(note, range);
        channel.Steps = StepsOf(note);
        if (bend != channel.Bend)
        {
            channel.SendBend(bend);
        }

        if (range != channel.RangeSemitones)
        {
            // After the bend, so that the note dips for a moment on a cable, and does not leap.
            channel.SendRange(range);
        }
    }

    /// <summary>Bends a channel for its latest note: a held one before a guest, and that before a pedalled one.</summary>
    public void Refresh(OutChannel channel)
    {
        (Note? Note, int Rank) lead = (null, 1);
        foreach (Note note in table.Notes)
        {
            int rank = !note.IsTuned || !note.WasSent || note.OutChannel != channel.Number ? 0
                : note.IsGuest && input.PartOf(note.InChannel) != channel.Part ? 0
                : note.IsOnAir ? (note.IsGuest ? 3 : 4)
                : !note.IsSounding || !bendsTails ? 0
                : note.IsGuest ? 1 : 2;
            lead = rank >= lead.Rank ? (note, rank) : lead;
        }

        if (lead.Note is not null)
        {
            Follow(channel, lead.Note);
        }

        foreach (Note note in table.Notes)
        {
            if (note.IsTuned && note.WasSent && note.IsSounding && note.OutChannel == channel.Number)
            {
                bool isReached = lead.Note is not null && (note.IsOnAir || bendsTails);
                float given = isReached ? AskedCents(lead.Note!) : note.LastAskedCents;
                bool isReplaced = isReached && (channel.IsMono || input[note.InChannel].IsOn(Controller.Legato));
                if (Math.Abs(given - AskedCents(note)) > 1 && !isReplaced)
                {
                    troubles.Add(note, NoteTrouble.Bend, unless: NoteTrouble.Mistuned);
                }
            }
        }
    }

    /// <summary>What the player adds to a note.</summary>
    public float AskedCents(Note note) => note.OwnCents + input.Pitch.ChannelCents(note);

    private float CentsOf(Note note) =>
        note.OutCents + input.Pitch.ChannelCents(note) - outbox.OffsetCents - (100 * (note.OutKey - note.Key));

    private int BendOf(Note note, int range) => (int)Math.Clamp(MathF.Round(CentsOf(note) * 81.92f / range), -8192, 8191);

    /// <param name="present">The range to keep if it will do, or 0.</param>
    private int RangeFor(Note note, int present)
    {
        int range = Math.Max(present, RangeSemitones);
        float needed = Math.Abs(CentsOf(note)), asked = Math.Abs(AskedCents(note) - (100 * note.KeysMovedByPlayer));
        if (needed <= 100 * range)
        {
            return range;
        }

        // A wheel of the usual range is clamped at its end, where the tuning may not fit beside it.
        if (!bendsTails || outbox.HasFixedBendRange || asked <= (100 * Math.Max(RangeSemitones, 2)) + 0.5f)
        {
            if (asked > (100 * range) + 0.5f)
            {
                troubles.Add(note, NoteTrouble.Bend);
            }

            return range;
        }

        int least = (int)MathF.Ceiling(needed / 100);
        int ample = (int)MathF.Ceiling(Math.Abs(input.Pitch.RangeSemitones(note.InChannel))) + 1;
        return Math.Min(Math.Max(least, least <= WidestUsualRange ? Math.Min(ample, WidestUsualRange) : ample), 127);
    }
}
