using System.Globalization;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Pieces;

/// <summary>Turns the name or the steps of a shape into structuring elements: X counts onsets and Y semitones or degrees, from the shape's first note.</summary>
internal static class ChordShape
{
    private const int MostNotes = 32;

    private static readonly (string Name, int[] Semitones, int[] Degrees)[] Named =
    [
        ("major", [0, 4, 7], [0, 2, 4]),
        ("minor", [0, 3, 7], [0, 2, 4]),
        ("diminished", [0, 3, 6], [0, 2, 4]),
        ("augmented", [0, 4, 8], [0, 2, 4]),
        ("dominant7", [0, 4, 7, 10], [0, 2, 4, 6]),
        ("major7", [0, 4, 7, 11], [0, 2, 4, 6]),
        ("minor7", [0, 3, 7, 10], [0, 2, 4, 6]),
        ("diminished7", [0, 3, 6, 9], [0, 2, 4, 6]),
        ("fifth", [0, 7], [0, 4]),
        ("octave", [0, 12], [0, 7]),
    ];

    public static string Names => string.Join(", ", Named.Select(shape => shape.Name));

    /// <summary>A named chord gives each of its inversions in close position.</summary>
    public static IEnumerable<Offset[]> Parse(string text, bool isFolded)
    {
        (string? name, int[] semitones, int[] degrees) = Named.FirstOrDefault(shape => shape.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (name is null)
        {
            return [ParseSteps(text)];
        }

        int[] steps = isFolded ? degrees : semitones;
        return Enumerable.Range(0, steps.Length == 2 ? 1 : steps.Length).Select(bass =>
            steps[bass..].Concat(steps[..bass].Select(step => step + (isFolded ? 7 : 12))).Select(step => new Offset(0, step - steps[bass])).ToArray());
    }

    private static Offset[] ParseSteps(string text)
    {
        Offset[] notes = [.. text.Split(';').SelectMany((onset, x) => onset.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).Select(word =>
            int.TryParse(word, CultureInfo.InvariantCulture, out int y) && y is > -128 and < 128 ? new Offset(x, y) : throw Unknown(text))).Distinct()];
        return notes is [var first, ..] && notes.Length <= MostNotes && notes[^1].X < MostNotes
            ? [.. notes.Select(note => new Offset(note.X - first.X, note.Y - first.Y))]
            : throw Unknown(text);
    }

    private static InputException Unknown(string text) =>
        new($"shape {TextFile.Quote(text)}", $"expected up to {MostNotes} steps, such as \"0 4 7\" or \"0;4;7\", or one of {Names}");
}
