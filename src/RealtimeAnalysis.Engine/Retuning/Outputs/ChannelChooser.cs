using System.Numerics;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Finds each note a channel. None is dropped: short of channels, a note's tuning gives way before its instrument does.
/// A synthesizer joins notes only within a channel, so a mono part stays on one, and so does a part with portamento
/// while its notes can share a bend.
/// </summary>
/// <param name="bendsTails">Whether a channel's bend still reaches its released notes, as it does outside MPE.</param>
internal sealed class ChannelChooser(NoteTable table, MidiInput input, TroubleCounts troubles, bool bendsTails)
{
    // The latest note of each of the player's channels.
    private readonly (OutChannel? Channel, int Key)[] latest = new (OutChannel?, int)[16];

    private enum Fit
    {
        Joined,
        SharedToSaveChannels,
        Empty,
        Shared,
        RingingForAnotherPart,
        NearestPitch,
        KeptForAnotherPart,
        AnotherPart,
        KeyInUse,
    }

    public void Reset() => latest.AsSpan().Clear();

    /// <summary>Also marks the note as a guest if it must leave the channel's bend alone.</summary>
    /// <param name="steps">The bend that it needs.</param>
    public OutChannel Choose(ReadOnlySpan<OutChannel> channels, Note note, int steps, float centsPerStep)
    {
        Span<Use> uses = stackalloc Use[16];
        int missingClasses = 12 - BitOperations.PopCount((uint)Survey(note, uses)), part = input.PartOf(note.InChannel);
        int empty = 0, seatedParts = 0;
        foreach (OutChannel channel in channels)
        {
            empty += IsEmpty(uses[channel.Number]) ? 1 : 0;
            seatedParts |= IsEmpty(uses[channel.Number]) || channel.Part < 0 ? 0 : 1 << channel.Part;
        }

        int parts = input.PlayingParts;
        bool mayTakeEmpty = ((seatedParts >> part) & 1) == 0 || empty > BitOperations.PopCount((uint)(parts & ~seatedParts));

        // Each channel under the pedal needs its own copy of it, and a pianist's next note would wait for them all.
        bool isPedalled = bendsTails && input[part].Controllers[Controller.Sustain] > 0;
        bool savesChannels = !input.IsMpe && (empty <= missingClasses || int.PopCount(parts) > 4 || isPedalled);
        bool needsOwn = !input.IsMpe && input[note.InChannel].IsLegato;
        (Fit Fit, long Cost, OutChannel Channel) best = (Fit.KeyInUse, long.MaxValue, channels[0]);
        foreach (OutChannel channel in channels)
        {
            Use use = uses[channel.Number];
            int distance = Math.Abs(channel.Steps - steps);
            bool isOwn = channel.Part == part, isKept = IsKeptForAnother(channel, note);
            bool suitsTail = isOwn && (bendsTails ? distance == 0 && channel.LastKey >= 0 : channel.LastKey == note.OutKey);
            (Fit fit, long cost) =
                Joins(note, channel, use, distance) ? (Fit.Joined, use.HasTwin ? 0 : use.HasSource ? 1 : 2)
                : IsEmpty(use) ? (
                    !(mayTakeEmpty || needsOwn) || isKept ? Fit.KeptForAnotherPart
                        : ForeignEchoes(channel, use, part) > 0 ? Fit.RingingForAnotherPart : Fit.Empty,
                    CostOfEmpty(channel, use, note, suitsTail))
                : use.HasKey || (isKept && input[channel.Source].IsLegato) ? (Fit.KeyInUse, use.Down)
                : !isOwn || needsOwn ? (Fit.AnotherPart, distance)
                : distance == 0 && !use.HasStranger ? (savesChannels ? Fit.SharedToSaveChannels : Fit.Shared, use.Down)
                : (Fit.NearestPitch, distance + (use.Down > 0 ? 1 : 0));

            // A guest more than a quarter-tone out would be a wrong note, which is worse than using up a spare channel.
            fit = fit == Fit.NearestPitch && distance * centsPerStep > 50 ? Fit.AnotherPart : fit;
            best = fit < best.Fit || (fit == best.Fit && cost < best.Cost) ? (fit, cost, channel) : best;
        }

        Use chosen = uses[best.Channel.Number];
        bool replaces = best.Fit == Fit.Joined && (needsOwn || chosen.HasSource);
        note.IsGuest = best.Fit == Fit.Joined ? chosen.HasGuestTwin && !needsOwn : chosen.Down > 0 && best.Fit > Fit.Shared;
        foreach (Note earlier in replaces ? table.Notes : [])
        {
            earlier.IsGuest |= earlier.WasSent && earlier.OutChannel == best.Channel.Number;
        }

        if (!replaces && !chosen.HasTwin && !IsEmpty(chosen) && Math.Abs(best.Channel.Steps - steps) * centsPerStep > 1)
        {
            troubles.Add(note, NoteTrouble.Mistuned);
        }

        if (note.IsGuest && (best.Channel.Part != part || needsOwn))
        {
            troubles.Add(note, NoteTrouble.Misvoiced);
        }

        if (!note.IsGuest && ForeignEchoes(best.Channel, chosen, part) is > 0 and int echoes)
        {
            troubles.Add(NoteTrouble.Pedal, echoes);
            best.Channel.Ringing.Keep(chosen.Pedalled);
        }

        return best.Channel;
    }

    /// <summary>
    /// Puts a note on its channel. Returns the key that it must be told to glide from, since the player said so or the
    /// channel's last note was not the part's, or else -1.
    /// </summary>
    public int Seat(Note note, OutChannel channel)
    {
        (OutChannel? home, int key) = latest[note.InChannel];
        bool isAstray = home is null ? channel.LastKey >= 0 : home != channel || channel.LastKey != key;
        (note.OutChannel, channel.LastKey) = (channel.Number, note.OutKey);
        latest[note.InChannel] = (channel, note.OutKey);
        return note.GlideSource >= 0 ? Math.Clamp(note.GlideSource + note.OutKey - note.Strike.Number, 0, 127)
            : isAstray && !input.IsMpe && input[note.InChannel].IsOn(Controller.Portamento) ? (home is null ? note.OutKey : key)
            : -1;
    }

    /// <summary>Whether a note belongs on a channel because of the note before it there.</summary>
    private bool Joins(Note note, OutChannel channel, Use use, int distance)
    {
        ChannelState own = input[note.InChannel];
        if (input.IsMpe || !IsHomeOf(note.InChannel, channel))
        {
            return !input.IsMpe && (use.HasTwin || (use.HasSource && use.Down == 1));
        }

        return own.Mono != ChannelState.Unset ? channel.IsMono
            : own.IsLegato || use.HasTwin || (use.HasSource && use.Down == 1)
                || (own.JoinsNotes && !use.HasKey && (IsEmpty(use) || distance == 0));
    }

    private bool IsHomeOf(int source, OutChannel channel) => latest[source].Channel == channel && channel.Source == source;

    private bool IsKeptForAnother(OutChannel channel, Note note) =>
        channel.Source >= 0 && channel.Source != note.InChannel && !input.IsMpe
        && input[channel.Source].JoinsNotes && IsHomeOf(channel.Source, channel);

    /// <summary>
    /// Fewest pedalled notes first, then a channel that needs no change of settings, then one whose tail the note would
    /// not disturb, then the longest silent.
    /// </summary>
    private long CostOfEmpty(OutChannel channel, Use use, Note note, bool suitsTail)
    {
        int part = input.PartOf(note.InChannel);
        bool isMono = input[note.InChannel].Mono != ChannelState.Unset && !input.IsMpe, isOwn = channel.Part == part;

        // Some synthesizers take mono on channel 1 for all channels. A file's player may take channel 10 for drums.
        int risk = isMono && channel.Number != note.InChannel ? (channel.Number == 0 ? 2 : 1) : 0;
        risk += input.IsFile && channel.Number == GeneralMidi.DrumChannel ? 2 : 0;

        // Not every setting can be undone, so a part is better off where no other has left any.
        bool isForeign = !isOwn && channel.Part >= 0 && (channel.IsMono || !channel.HasSettingsOf(input[part]));

        // A key that is struck again under the pedal still rings where it was, and must not take another note's bend.
        long cover = bendsTails && use.HasEcho && isOwn && !isMono ? -(1L << 49) : 0;
        long ringing = Math.Min(use.Pedalled + ForeignEchoes(channel, use, part), NoteTable.Capacity);
        return cover + ((long)risk << 60) + (ringing << 51) + (isForeign ? 1L << 50 : 0) - (suitsTail ? 1L << 48 : 0)
            + channel.ReleaseOrder - (isOwn ? 6 : 0);
    }

    /// <summary>Another part's <see cref="RingingNotes"/> that the table has dropped.</summary>
    private int ForeignEchoes(OutChannel channel, Use use, int part) =>
        bendsTails && channel.Part != part && table.HasPedalDown(channel.Part)
            ? Math.Max(channel.Ringing.Count - use.Pedalled, 0)
            : 0;

    private bool IsEmpty(Use use) => use.Down == 0 && (use.Pedalled == 0 || !bendsTails);

    /// <summary>Returns the pitch classes that hold a channel, one bit each.</summary>
    private int Survey(Note newcomer, Span<Use> uses)
    {
        int classes = 0;
        foreach (Note note in table.Notes)
        {
            uses[note.OutChannel].HasEcho |= note is { IsTuned: true, WasSent: true, IsOnAir: false }
                && note.OutKey == newcomer.OutKey && note.InChannel == newcomer.InChannel;
            if (note.IsTuned && (note.IsOnAir || (note.WasSent && note.IsSounding)))
            {
                ref Use use = ref uses[note.OutChannel];
                bool isSameKey = note.IsOnAir && note.OutKey == newcomer.OutKey;
                bool isKin = note.IsOnAir && note.InChannel == newcomer.InChannel;
                (note.IsOnAir ? ref use.Down : ref use.Pedalled)++;
                use.HasKey |= isSameKey;
                use.HasSource |= isKin && !note.IsGuest && note.Strike.Number == newcomer.GlideSource;

                // Players differ on a key that is struck twice before its release, so a file's stays as it was.
                bool isTwin = isSameKey && isKin && note.Strike.Number == newcomer.Strike.Number && input.IsFile;
                (use.HasTwin, use.HasGuestTwin) = (use.HasTwin || isTwin, use.HasGuestTwin || (isTwin && note.IsGuest));

                // Notes of two pitch classes or two wheels may agree now and part later.
                use.HasStranger |= note.IsOnAir && (note.Key % 12 != newcomer.Key % 12 || !isKin);
                classes |= note.IsOnAir || bendsTails ? 1 << (note.Key % 12) : 0;
            }
        }

        return classes;
    }

    private struct Use
    {
        public int Down, Pedalled;
        public bool HasKey, HasStranger, HasTwin, HasGuestTwin, HasSource, HasEcho;
    }
}
