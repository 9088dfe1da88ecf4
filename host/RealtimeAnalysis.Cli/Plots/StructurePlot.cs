using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Models.Contour;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Pieces;
using ScottPlot;
using ScottPlot.Plottables;

namespace RealtimeAnalysis.Cli.Plots;

/// <summary>The self-similarity matrix above the diagonal; below it, its opening and the blocks; and the sections' outlines.</summary>
internal static class StructurePlot
{
    private const int MostCells = 1000;

    // Distances past this are all drawn white.
    private const double Unlike = 6;

    public static void Save(string path, string input, ChordContour contour, List<Onset> chords, int side, List<int> cuts)
    {
        Plot plot = Picture.Panel(Path.GetFileName(input), $"Above: like transitions are dark. Below: opened by {side}, with the diagonal's blocks in black.", "Time");
        int count = contour.Length;
        if (count > 0)
        {
            Heatmap map = plot.Add.Heatmap(Cells(contour, side));
            map.Colormap = new ScottPlot.Colormaps.Grayscale();
            map.ManualRange = new ScottPlot.Range(0, Unlike);
            map.Rectangle = new CoordinateRect(0, count, 0, count);
            foreach ((int start, int end) in cuts.Prepend(0).Zip(cuts.Append(count)))
            {
                Rectangle outline = plot.Add.Rectangle(start, end, start, end);
                (outline.FillColor, outline.LineColor, outline.LineWidth) = (Colors.Transparent, Picture.Accent, 2.5f);
            }

            int[] ticks = [.. Enumerable.Range(0, 10).Select(tenth => tenth * count / 10).Distinct()];
            foreach (IAxis axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
            {
                axis.SetTicks([.. ticks.Select(step => (double)step)], [.. ticks.Select(step => Table.Clock(chords[step].Seconds)[..^3])]);
            }

            plot.Axes.SetLimits(0, count, 0, count);
        }

        Picture.Save(path, 1120, 1160, plot);
    }

    private static double[,] Cells(ChordContour contour, int side)
    {
        // The matrix that gave the cuts is as large as this one, and must be gone first.
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        GreyImage matrix = contour.Opened(side);
        int size = Math.Min(contour.Length, MostCells);
        double[,] cells = new double[size, size];
        Fill((x, y, _) => y >= x ? contour.Distance(x, y) : matrix[x, y] == 0 ? 0.7 * Unlike : Unlike);
        Sections.Blocks(matrix, side);
        Fill((x, y, level) => y < x && matrix[x, y] > 0 ? 0 : level);
        return cells;

        void Fill(Func<int, int, double, double> level)
        {
            for (int row = 0; row < size; row++)
            {
                for (int column = 0; column < size; column++)
                {
                    ref double cell = ref cells[size - 1 - row, column];
                    cell = level(column * contour.Length / size, row * contour.Length / size, cell);
                }
            }
        }
    }
}
