using RealtimeAnalysis.Cli.Commands;
using RealtimeAnalysis.Offline.Recordings;
using ScottPlot;
using ScottPlot.Plottables;

namespace RealtimeAnalysis.Cli.Plots;

/// <summary>The roughness, its moving average, the cuts and the beats, over a spectrogram.</summary>
internal static class AnalysisPlot
{
    private const double RangeDecibels = 80;
    private const int MostPoints = 3000;

    // More lines would hide the picture, so they shrink to marks along its foot.
    private const int MostCutLines = 40;

    public static void Save(string path, string input, AnalysisReport report, Spectrogram spectrogram)
    {
        RecordingAnalysis analysis = report.Analysis;
        Plot plot = Picture.Panel(Path.GetFileName(input), "Seconds", "Hertz");
        double[] hertz = [50, 100, 200, 500, 1000, 2000, 5000, 10000];
        plot.Axes.Left.SetTicks([.. hertz.Select(each => Math.Log2(each / Spectrogram.LowestHertz))], [.. hertz.Select(each => $"{each}")]);
        if (report.Smoothed.Length > 0)
        {
            AddSpectrogram(plot, spectrogram, analysis.SecondsOf(0), analysis.SecondsOf(report.Smoothed.Length));
            AddBeats(plot, analysis);
            double highest = AddCurve(plot, analysis, analysis.Roughness.ToArray(), "Roughness", Picture.Accent.WithAlpha(0.35), 1);
            AddCurve(plot, analysis, report.Smoothed, "Moving average", Picture.Accent, 2.5f);
            plot.Axes.SetLimitsY(0, Math.Max(0.01, 1.15 * highest), plot.Axes.Right);
        }

        AddCuts(plot, [.. report.Segments.Skip(1).Select(segment => segment.StartSeconds)]);
        plot.Axes.Right.Label.Text = "Roughness";
        plot.Axes.SetLimitsX(0, Math.Max(analysis.Seconds, 0.001));
        plot.Axes.SetLimitsY(0, Spectrogram.Octaves, plot.Axes.Left);
        plot.ShowLegend(Alignment.UpperRight, Orientation.Horizontal);
        Picture.Save(path, 1600, 700, plot);
    }

    private static void AddBeats(Plot plot, RecordingAnalysis analysis)
    {
        int frames = analysis.Roughness.Length, stride = (frames + MostPoints - 1) / MostPoints;
        Coordinates[] places =
        [
            .. from frame in Enumerable.Range(0, frames).Where(frame => frame % stride == 0)
               from beat in analysis.BeatsOf(frame).ToArray()
               select new Coordinates(analysis.SecondsOf(frame), Math.Log2(beat.Hertz / Spectrogram.LowestHertz)),
        ];
        if (places.Length > 0)
        {
            Scatter marks = plot.Add.ScatterPoints(places, Picture.Ink);
            (marks.LegendText, marks.MarkerSize) = ("Beats", 5);
        }
    }

    private static void AddCuts(Plot plot, double[] cuts)
    {
        if (cuts.Length > MostCutLines)
        {
            Scatter marks = plot.Add.ScatterPoints(cuts, new double[cuts.Length], Picture.Ink);
            (marks.LegendText, marks.MarkerShape, marks.MarkerSize) = ("Cuts", MarkerShape.VerticalBar, 24);
            return;
        }

        foreach (double seconds in cuts)
        {
            plot.Add.VerticalLine(seconds, 1.5f, Picture.Ink, LinePattern.Dashed);
        }
    }

    private static void AddSpectrogram(Plot plot, Spectrogram spectrogram, double start, double end)
    {
        double loudest = Math.Max(1e-9, spectrogram.Columns.Max(column => column.Max()));
        double[,] quietness = new double[Spectrogram.Rows, spectrogram.Columns.Count];
        foreach ((int x, float[] column) in spectrogram.Columns.Index())
        {
            for (int row = 0; row < column.Length; row++)
            {
                quietness[column.Length - 1 - row, x] = Math.Min(RangeDecibels, 10 * Math.Log10(loudest / column[row]));
            }
        }

        Heatmap map = plot.Add.Heatmap(quietness);
        map.Colormap = new ScottPlot.Colormaps.Grayscale();
        map.ManualRange = new ScottPlot.Range(-20, RangeDecibels);
        map.Rectangle = new CoordinateRect(start, end, 0, Spectrogram.Octaves);
        map.Smooth = true;
    }

    // A long curve is drawn by the means of short runs. Returns its highest point.
    private static double AddCurve(Plot plot, RecordingAnalysis analysis, float[] values, string name, Color colour, float width)
    {
        int run = (values.Length + MostPoints - 1) / MostPoints;
        Coordinates[] points = [.. values.Chunk(run).Select((chunk, index) => new Coordinates(analysis.SecondsOf((index * run) + (chunk.Length / 2)), chunk.Average()))];
        Scatter line = plot.Add.ScatterLine(points, colour);
        (line.LegendText, line.LineWidth, line.Axes.YAxis) = (name, width, plot.Axes.Right);
        return points.Max(point => point.Y);
    }
}
