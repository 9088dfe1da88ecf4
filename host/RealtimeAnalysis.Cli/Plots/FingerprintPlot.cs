using RealtimeAnalysis.Cli.Commands;
using RealtimeAnalysis.Models.Tonnetz;
using RealtimeAnalysis.Offline.Files;
using ScottPlot;
using ScottPlot.Plottables;

namespace RealtimeAnalysis.Cli.Plots;

/// <summary>A dendrogram of several pieces, or the diagrams of one.</summary>
internal static class FingerprintPlot
{
    private const int RowPixels = 18;
    private const int MostNames = 1000;

    public static void Save(string path, Fingerprint[] pieces, Merge[] merges, int degree)
    {
        if (pieces is [var only])
        {
            Picture.Save(path, 800, 800, Diagrams(only));
        }
        else
        {
            Picture.Save(path, 1200, 160 + (RowPixels * Math.Min(pieces.Length, MostNames)), Dendrogram(pieces, merges, degree));
        }
    }

    private static Plot Dendrogram(Fingerprint[] pieces, Merge[] merges, int degree)
    {
        Plot plot = Picture.Panel($"{pieces.Length} pieces by their diagrams of degree {degree}", "Mean bottleneck distance", "");
        var places = new Coordinates[pieces.Length + merges.Length];
        foreach ((int row, int piece) in Clustering.LeafOrder(merges).Index())
        {
            places[piece] = new Coordinates(0, -row);
        }

        foreach ((int index, Merge merge) in merges.Index())
        {
            Coordinates a = places[merge.Left], b = places[merge.Right];
            plot.Add.ScatterLine(new[] { a, new(merge.Distance, a.Y), new(merge.Distance, b.Y), b }, Picture.Ink).LineWidth = 1.5f;
            places[pieces.Length + index] = new Coordinates(merge.Distance, (a.Y + b.Y) / 2);
        }

        // Names that repeat keep their folders.
        ILookup<string, Fingerprint> byName = pieces.ToLookup(piece => Path.GetFileName(piece.File));
        string[] names = [.. pieces.Select(piece => byName[Path.GetFileName(piece.File)].Count() > 1 ? piece.File : Path.GetFileName(piece.File))];
        int named = pieces.Length <= MostNames ? pieces.Length : 0;
        plot.Axes.Left.SetTicks([.. places.Take(named).Select(place => place.Y)], [.. names.Take(named).Select(name => TextFile.Printable(name.Length > 70 ? $"...{name[^67..]}" : name))]);
        double widest = Math.Max(1e-3, merges[^1].Distance);
        plot.Axes.SetLimits(-0.005 * widest, 1.04 * widest, 0.3 - pieces.Length, 0.7);
        return plot;
    }

    private static Plot Diagrams(Fingerprint piece)
    {
        Plot plot = Picture.Panel(Path.GetFileName(piece.File), "Birth", "Death");
        double tallest = piece.Heights.Max() > 0 ? piece.Heights.Max() : 1, never = 1.1 * tallest;
        plot.Add.Line(0, 0, never, never).Color = Colors.Gray;
        plot.Add.HorizontalLine(never, 1, Colors.Gray, LinePattern.Dashed);
        plot.Add.Text("never", 0.5 * tallest, 1.15 * tallest).LabelFontColor = Colors.Gray;
        (Color Colour, MarkerShape Shape)[] styles = [(Picture.Ink, MarkerShape.FilledCircle), (Picture.Accent, MarkerShape.OpenSquare), (Colors.Green, MarkerShape.FilledTriangleUp)];
        TonnetzDiagrams diagrams = piece.Diagrams;
        for (int degree = 0; degree < TonnetzDiagrams.Degrees; degree++)
        {
            Coordinates[] points = [.. diagrams[degree].ToArray().Select(point => new Coordinates(point.Birth, Math.Min(point.Death, never)))];
            Scatter marks = plot.Add.ScatterPoints(points, styles[degree].Colour);
            (marks.LegendText, marks.MarkerSize, marks.MarkerShape) = ($"Degree {degree}", 13, styles[degree].Shape);
        }

        plot.Axes.SetLimits(-0.05 * tallest, 1.2 * tallest, -0.05 * tallest, 1.2 * tallest);
        return plot;
    }
}
