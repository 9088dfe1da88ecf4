using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Link.Formats;

/// <summary>
/// Readings as columns of CSV, each after a comma. A number that is missing or not finite leaves its cell empty.
/// </summary>
/// <remarks>Any thread but the audio thread.</remarks>
[Experimental("RTA001")]
public static class ReadingCsv
{
    // No more than four vertices of the Tonnetz can be minima or maxima, so a diagram has at most five points.
    private const int MostDiagramPoints = 5 * TonnetzDiagrams.Degrees;

    /// <summary>The names of a reading's columns. A list has columns for as many items as it can hold.</summary>
    public static string[] Columns(Reading reading) => reading.Shape switch
    {
        ReadingShape.Number => [reading.Name],
        ReadingShape.PitchClasses =>
            [.. Enumerable.Range(0, 12).Select(pitchClass => PitchClassColumn(reading, pitchClass))],
        ReadingShape.Record => [.. reading.Fields.Select(field => $"{reading.Name}_{field}")],
        ReadingShape.List => Numbered(reading.ItemName, reading.MostItems, reading.Fields),
        ReadingShape.Key => ["tonic", "minor"],
        _ => Numbered("point", MostDiagramPoints, ["degree", "birth", "death"]),
    };

    /// <summary>Writes a reading's numbers into so many columns.</summary>
    public static void Write(TextWriter csv, ReadOnlySpan<float> numbers, int columns)
    {
        Span<char> cell = stackalloc char[32];
        cell[0] = ',';
        for (int column = 0; column < columns; column++)
        {
            int length = 0;
            if (column < numbers.Length && float.IsFinite(numbers[column]))
            {
                numbers[column].TryFormat(cell[1..], out length, default, CultureInfo.InvariantCulture);
            }

            csv.Write(cell[..(1 + length)]);
        }
    }

    // The chroma's columns were released under the bare names of the pitch classes.
    private static string PitchClassColumn(Reading reading, int pitchClass) =>
        (reading.Name == "chroma" ? "" : $"{reading.ItemName}_") + new MusicalKey(pitchClass, IsMinor: true).TonicName;

    private static string[] Numbered(string name, int count, string[] fields) =>
        [.. Enumerable.Range(0, count).SelectMany(item => fields.Select(field => $"{name}{item}_{field}"))];
}
