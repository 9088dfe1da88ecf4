using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Pieces;

/// <summary>Notes as an image, with a column for each onset and a row for each key or, folded, for each degree of a key.</summary>
/// <param name="isGrey">Whether a note's level is its velocity, or the same for all.</param>
internal sealed class PianoRoll(IReadOnlyList<Onset> onsets, bool isGrey, MusicalKey? foldedInto)
{
    /// <summary>The key that each row sounds.</summary>
    public int[] Keys { get; } = [.. Enumerable.Range(0, 128).Where(key => foldedInto is not MusicalKey home || home.Scale.Contains((byte)((key + 12 - home.Tonic) % 12)))];

    /// <summary>Negative for a note outside the key. A minor key's leading note counts as its seventh.</summary>
    public int RowOf(int key) => Array.BinarySearch(Keys, foldedInto is { IsMinor: true } home && (key + 1) % 12 == home.Tonic ? key - 1 : key);

    /// <summary>The notes of the filtered roll, by onset. A note that a filter adds takes its timing and channel from the nearest of its onset.</summary>
    public List<MidiNote> Filter(RollFilter filter, Offset[][] shapes)
    {
        GreyImage before = Draw(), after = filter.Apply(before, shapes);
        List<MidiNote> notes = [];
        foreach ((int x, Onset onset) in onsets.Index())
        {
            foreach (MidiNote note in onset.Notes)
            {
                int row = RowOf(note.Key);
                if (row < 0 ? filter.KeepsTheRest : after[x, row] > 0)
                {
                    notes.Add(row < 0 || after[x, row] == before[x, row] ? note : AtLevel(note, after[x, row]));
                }
            }

            for (int row = 0; row < Keys.Length; row++)
            {
                if (after[x, row] > 0 && before[x, row] == 0)
                {
                    notes.Add(AtLevel(Nearest(onset, Keys[row]), after[x, row]));
                }
            }
        }

        return notes;
    }

    private static MidiNote Nearest(Onset onset, int key) => onset.Notes.MinBy(note => Math.Abs(note.Key - key)) with { Key = key };

    private MidiNote AtLevel(MidiNote note, int level) => isGrey ? note with { Velocity = level } : note;

    private GreyImage Draw()
    {
        GreyImage image = new(onsets.Count, Keys.Length);
        foreach ((int x, Onset onset) in onsets.Index())
        {
            foreach (MidiNote note in onset.Notes.Where(note => RowOf(note.Key) >= 0))
            {
                ref byte level = ref image[x, RowOf(note.Key)];
                level = Math.Max(level, (byte)(isGrey ? note.Velocity : 1));
            }
        }

        return image;
    }
}
