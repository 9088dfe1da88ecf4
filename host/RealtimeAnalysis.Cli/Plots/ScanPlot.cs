using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Offline.Files;
using ScottPlot;

namespace RealtimeAnalysis.Cli.Plots;

/// <summary>The distance from a chord to each equal division and each generator, with the nearest named.</summary>
internal static class ScanPlot
{
    public static void Save(string path, string chord, ScanPoint[] equal, ScanPoint[] chains, ScanPoint[] bestChains)
    {
        List<Plot> panels = [];
        if (equal.Length > 0)
        {
            panels.Add(Panel($"Equal divisions against {TextFile.Quote(chord)}", "Steps in the period", equal, TemperamentScan.Minima(equal).Take(15)));
        }

        if (chains.Length > 0)
        {
            panels.Add(Panel($"Generator chains against {TextFile.Quote(chord)}", "Generator, cents", chains, bestChains));
        }

        Picture.Save(path, 1600, 450, [.. panels]);
    }

    private static Plot Panel(string title, string across, ScanPoint[] points, IEnumerable<ScanPoint> best)
    {
        Plot plot = Picture.Panel(title, across, "Distance");
        plot.Add.ScatterLine(points.Select(point => new Coordinates(point.Tuning, point.Distance)).ToArray(), Picture.Ink);

        // Of names that would overlap, the better tuning's stays.
        List<double> named = [];
        double room = (points[^1].Tuning - points[0].Tuning) / 120;
        foreach (ScanPoint point in best.Where(point => named.All(other => Math.Abs(other - point.Tuning) > room)))
        {
            named.Add(point.Tuning);
            LabelStyle label = plot.Add.Text($"{point.Tuning:0.###} ", point.Tuning, point.Distance).LabelStyle;
            (label.ForeColor, label.Alignment, label.Rotation) = (Picture.Accent, Alignment.MiddleRight, -90);
        }

        plot.Axes.Margins(0.01, 0.45);
        return plot;
    }
}
