using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Pieces;
using ScottPlot;

namespace RealtimeAnalysis.Cli.Plots;

/// <summary>A filter's result in colour, over the piano roll in grey.</summary>
internal static class RollPlot
{
    private const int Height = 700;

    public static void Save(string path, string title, PianoRoll roll, IReadOnlyList<MidiNote> before, List<MidiNote> after)
    {
        Plot plot = Picture.Panel(title, "Seconds", "");
        int[] rows = [.. before.Concat(after).Select(note => roll.RowOf(note.Key)).Where(row => row >= 0).DefaultIfEmpty(0)];
        int lowest = rows.Min(), count = rows.Max() - lowest + 1;
        double seconds = before.Select(note => note.EndSeconds).Append(0.1).Max();
        int width = (int)Math.Clamp(seconds * 12, 1200, 6000);
        float thickness = Math.Min(20, 0.8f * (Height - 100) / (count + 1));
        foreach ((IReadOnlyList<MidiNote> notes, Color colour) in new[] { (before, new Color("#C8C8C8")), (after, Picture.Accent) })
        {
            // One line, broken by NaN, draws faster than a shape for each note. Repeated notes are parted by a pixel.
            double pixel = seconds / width;
            Coordinates[] line = [.. notes.Where(note => roll.RowOf(note.Key) >= 0).SelectMany(note => new Coordinates[]
            {
                new(note.StartSeconds, roll.RowOf(note.Key)), new(Math.Max(note.StartSeconds + (2 * pixel), note.EndSeconds - pixel), roll.RowOf(note.Key)), Coordinates.NaN,
            })];
            LineStyle style = plot.Add.ScatterLine(line, colour).LineStyle;
            (style.Width, style.StrokeCap) = (thickness, SkiaSharp.SKStrokeCap.Butt);
        }

        int[] named = [.. Enumerable.Range(lowest, count).Where(row => count <= 40 || roll.Keys[row] % 12 == 0)];
        plot.Axes.Left.SetTicks([.. named.Select(row => (double)row)], [.. named.Select(row => $"{new MusicalKey(roll.Keys[row] % 12, IsMinor: true).TonicName}{(roll.Keys[row] / 12) - 1}")]);
        plot.Axes.SetLimits(0, seconds, lowest - 1, lowest + count);
        Picture.Save(path, width, Height, plot);
    }
}
