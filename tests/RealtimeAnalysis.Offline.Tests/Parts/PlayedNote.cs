namespace RealtimeAnalysis.Offline.Tests.Parts;

/// <summary>A note as a <see cref="SoundModule"/> played it. Times are ticks.</summary>
internal sealed class PlayedNote(long start, int channel, int key, int velocity)
{
    public long Start => start;

    public int Channel => channel;

    public int Key => key;

    public int Velocity => velocity;

    public bool IsDrum { get; init; }

    /// <summary>Bank and program.</summary>
    public string Sound { get; init; }

    public int Shift { get; init; }

    /// <summary>On a mono channel, the start of the note that it took over from, or -1.</summary>
    public long? LegatoFrom { get; init; }

    public int GlideSemitones { get; init; }

    public long? Release { get; set; }

    /// <summary>When no pedal held it any more.</summary>
    public long? End { get; set; }

    /// <summary>When its key was struck again under the pedal. From then on only its length is compared.</summary>
    public long? Restrike { get; set; }

    public int SoundingKey { get; init; }

    public bool IsDown => Release is null;

    public bool IsLatched { get; set; }

    public double OwnCents { get; set; }

    /// <summary>Its pitch, in cents above key 0, and its part's controllers and settings, at its start and later.</summary>
    public List<(long Tick, double Pitch, string Values)> History { get; } = [];

    /// <summary>The first thing that a listener would find changed in another, or null.</summary>
    public string Difference(PlayedNote other, double toleranceCents)
    {
        var (mine, theirs) = (Outline(this), Outline(other));
        if (mine != theirs)
        {
            return $"{mine} became {theirs}";
        }

        return History.Where(heard => heard.Tick <= (Restrike ?? End))
            .Zip(other.History)
            .Where(pair => Math.Abs(pair.First.Pitch - pair.Second.Pitch) > toleranceCents || pair.First.Values != pair.Second.Values)
            .Select(pair => $"{mine}: {pair.First} became {pair.Second}")
            .FirstOrDefault();

        string Outline(PlayedNote note) =>
            $"{note.Start}-{note.Release}-{note.End} {(note.IsDrum ? "drum" : "note")} "
            + $"{note.Sound} legato {note.LegatoFrom} glide {note.GlideSemitones}";
    }
}
