using System.Numerics;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>What had to give when there were more pitches or parts than channels.</summary>
internal sealed class ChannelShortage
{
    /// <summary>Notes that took a channel's bend, or changed it under pedalled notes, by over a cent.</summary>
    public int MistunedNotes { get; set; }

    /// <summary>Notes played with another part's instrument.</summary>
    public int MisvoicedNotes { get; set; }
}

/// <summary>Finds each note a channel. None is dropped: short of channels, a note's tuning gives way before its instrument does.</summary>
/// <param name="bendsTails">Whether a channel's bend still reaches its released notes, as it does outside MPE.</param>
internal sealed class ChannelChooser(NoteTable table, MidiInput input, ChannelShortage shortage, bool bendsTails)
{
    private enum Fit
    {
        SharedToSaveChannels,
        Empty,
        Shared,
        NearestPitch,
        KeptForAnotherPart,
        AnotherPart,
        KeyInUse,
    }

    /// <summary>Also marks the note as a guest if it must leave the channel's bend alone.</summary>
    public OutChannel Choose(ReadOnlySpan<OutChannel> channels, Note note, int bend, float centsPerStep)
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
        bool savesChannels = !input.IsMpe && (empty <= missingClasses || BitOperations.PopCount((uint)parts) > 4);
        (Fit Fit, long Cost, OutChannel Channel) best = (Fit.KeyInUse, long.MaxValue, channels[0]);
        foreach (OutChannel channel in channels)
        {
            Use use = uses[channel.Number];
            int distance = Math.Abs(channel.Bend - bend);
            bool isOwn = channel.Part == part;
            (Fit fit, long cost) =
                IsEmpty(use) ? (mayTakeEmpty ? Fit.Empty : Fit.KeptForAnotherPart, CostOfEmpty(channel, use, isOwn, isOwn && (bendsTails ? distance == 0 && channel.LastKey >= 0 : channel.LastKey == note.OutKey)))
                : use.HasKey ? (Fit.KeyInUse, use.Down)
                : !isOwn ? (Fit.AnotherPart, distance)
                : distance == 0 && !use.HasStranger ? (savesChannels ? Fit.SharedToSaveChannels : Fit.Shared, use.Down)
                : (Fit.NearestPitch, distance + (use.Down > 0 ? 1 : 0));

            // A guest more than a quarter-tone out would be a wrong note, which is worse than using up a spare channel.
            fit = fit == Fit.NearestPitch && distance * centsPerStep > 50 ? Fit.AnotherPart : fit;
            best = fit < best.Fit || (fit == best.Fit && cost < best.Cost) ? (fit, cost, channel) : best;
        }

        Use chosen = uses[best.Channel.Number];
        note.IsGuest = chosen.Down > 0 && best.Fit > Fit.Shared;
        shortage.MistunedNotes += !IsEmpty(chosen) && Math.Abs(best.Channel.Bend - bend) * centsPerStep > 1 ? 1 : 0;
        shortage.MisvoicedNotes += note.IsGuest && best.Channel.Part != part ? 1 : 0;
        return best.Channel;
    }

    /// <summary>Fewest pedalled notes first, then a channel whose tail the note would not disturb, then the longest silent.</summary>
    private static long CostOfEmpty(OutChannel channel, Use use, bool isOwn, bool suitsTail) =>
        ((long)use.Pedalled << 50) - (suitsTail ? 1L << 48 : 0) + channel.ReleaseOrder - (isOwn ? 6 : 0);

    private bool IsEmpty(Use use) => use.Down == 0 && (use.Pedalled == 0 || !bendsTails);

    /// <summary>Returns the pitch classes that hold a channel, one bit each.</summary>
    private int Survey(Note newcomer, Span<Use> uses)
    {
        int classes = 0;
        foreach (Note note in table.Notes)
        {
            if (note.IsTuned && (note.IsOnAir || (note.WasSent && note.IsSounding)))
            {
                ref Use use = ref uses[note.OutChannel];
                (note.IsOnAir ? ref use.Down : ref use.Pedalled)++;
                use.HasKey |= note.IsOnAir && note.OutKey == newcomer.OutKey;

                // Notes of two pitch classes or two wheels may agree now and part later.
                use.HasStranger |= note.IsOnAir && (note.Key % 12 != newcomer.Key % 12 || note.InChannel != newcomer.InChannel);
                classes |= note.IsOnAir || bendsTails ? 1 << (note.Key % 12) : 0;
            }
        }

        return classes;
    }

    private struct Use
    {
        public int Down, Pedalled;
        public bool HasKey, HasStranger;
    }
}
