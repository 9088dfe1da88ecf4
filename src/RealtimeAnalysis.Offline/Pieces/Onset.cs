using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Pieces;

/// <summary>Notes that are struck together.</summary>
internal sealed record Onset(double Seconds, List<MidiNote> Notes)
{
    /// <summary>Hands spread a chord over some 30 ms, and the fastest runs leave 50 ms between notes.</summary>
    public const double DefaultSpreadSeconds = 0.035;

    /// <summary>Distinct, in rising order.</summary>
    public int[] Keys => [.. Notes.Select(note => note.Key).Distinct().Order()];

    /// <summary>Groups notes, given by start, that start within <paramref name="spreadSeconds"/> of a chord's first.</summary>
    /// <param name="name">Of the file, for the refusal of more than <paramref name="most"/> chords.</param>
    public static List<Onset> Group(IEnumerable<MidiNote> notes, double spreadSeconds, int most, string name)
    {
        List<Onset> onsets = [];
        foreach (MidiNote note in notes)
        {
            if (onsets.Count == 0 || note.StartSeconds - onsets[^1].Seconds > spreadSeconds)
            {
                if (onsets.Count == most)
                {
                    throw new InputException(name, $"its chords are past the limit of {most:N0}");
                }

                onsets.Add(new Onset(note.StartSeconds, []));
            }

            onsets[^1].Notes.Add(note);
        }

        return onsets;
    }
}
