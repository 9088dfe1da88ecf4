using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Roughness;

namespace RealtimeAnalysis.Window.Model;

/// <summary>A beat, and the notes whose harmonics make it: those that are played if they can, and else those heard in the audio.</summary>
/// <param name="Name">As in "C4 + E4", or the beat's frequency if no notes explain it.</param>
internal sealed record NamedBeat(Beat Beat, string Name)
{
    private const int HighestHarmonic = 12;

    // Wide enough for a piano's stretched harmonics, and for a synthesizer that ignores our tuning.
    private const double MostCents = 35;

    // Of notes that explain a partial equally, the one with the lower harmonic is the louder there.
    private const double CentsPerHarmonic = 1.5;

    private const double CentsForHeard = 12, CentsForUnison = 25;

    /// <summary>The strongest beat of each pair of notes, the strongest first.</summary>
    public static NamedBeat[] In(in Frame frame)
    {
        if (frame.Beats.IsEmpty)
        {
            return [];
        }

        (UInt128 heard, float reference) = (frame.HeardKeys, frame.ReferenceHertz);
        Source[] sources =
        [
            .. frame.Notes.ToArray().Select(note => new Source(note.Key, note.Hertz, 0)),
            .. Enumerable.Range(0, 128).Where(key => ((heard >> key) & 1) != 0)
                .Select(key => new Source(key, Pitch.HertzOfKey<double>(key, concertHertz: reference), CentsForHeard)),
        ];
        return [.. frame.Beats.ToArray().Select(beat => new NamedBeat(beat, NameOf(beat, sources))).DistinctBy(beat => beat.Name)];
    }

    private static string NameOf(Beat beat, Source[] sources)
    {
        var pairs = from lower in Explaining(beat.Hertz - (beat.PerSecond / 2), sources)
                    from upper in Explaining(beat.Hertz + (beat.PerSecond / 2), sources)
                    orderby lower.Cost + upper.Cost + (lower.Key == upper.Key ? CentsForUnison : 0)
                    select new[] { lower.Key, upper.Key };
        return pairs.FirstOrDefault() is { } keys ? string.Join(" + ", keys.Distinct().Order().Select(NoteNames.OfKey)) : $"{beat.Hertz:F0} Hz";
    }

    private static IEnumerable<(int Key, double Cost)> Explaining(double hertz, Source[] sources) =>
        from source in sources
        let harmonic = Math.Clamp(Math.Round(hertz / source.Hertz), 1, HighestHarmonic)
        let cents = Math.Abs(Pitch.CentsOfRatio(hertz / (harmonic * source.Hertz)))
        where cents < MostCents
        select (source.Key, cents + (CentsPerHarmonic * harmonic) + source.Cost);

    private readonly record struct Source(int Key, double Hertz, double Cost);
}
