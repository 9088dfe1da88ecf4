using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using ScottPlot;
using SkiaSharp;

namespace RealtimeAnalysis.Cli.Plots;

/// <summary>What all plots share: their look, and saving as PNG or SVG.</summary>
internal static class Picture
{
    private static readonly string SansSerif =
        ((string[])["Segoe UI", "Helvetica", "Noto Sans", "DejaVu Sans", "Liberation Sans"]).Intersect(SKFontManager.Default.FontFamilies).FirstOrDefault(Fonts.Default);

    public static Color Ink => new("#1F5FA8");

    public static Color Accent => new("#D9480F");

    public static Plot Panel(string title, string across, string up)
    {
        Fonts.Default = SansSerif;
        Plot plot = new();
        plot.Title(TextFile.Printable(title));
        plot.XLabel(across);
        plot.YLabel(up);
        plot.HideGrid();
        return plot;
    }

    /// <summary>Stacks the panels and disposes of them. The path has passed <see cref="Options.CheckOutputs"/>.</summary>
    public static void Save(string path, int width, int panelHeight, params Plot[] panels) => AtomicFile.Write(path, stream =>
    {
        int height = panelHeight * panels.Length;
        if (Path.GetExtension(path).Equals(".svg", StringComparison.OrdinalIgnoreCase))
        {
            // In memory first, since a failed write could not be reported through Skia.
            using MemoryStream svg = new();
            using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), svg))
            {
                Draw(canvas, width, panelHeight, panels);
            }

            svg.WriteTo(stream);
            return;
        }

        using SKSurface surface = SKSurface.Create(new SKImageInfo(width, height)) ?? throw new InputException(path, "the picture is too large");
        Draw(surface.Canvas, width, panelHeight, panels);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode();
        stream.Write(png.AsSpan());
    });

    private static void Draw(SKCanvas canvas, int width, int panelHeight, Plot[] panels)
    {
        canvas.Clear(SKColors.White);
        foreach ((int index, Plot panel) in panels.Index())
        {
            using (panel)
            {
                panel.RenderManager.ClearCanvasBeforeEachRender = false;
                panel.Render(canvas, new PixelRect(0, width - 10, (index + 1) * panelHeight, index * panelHeight));
            }
        }
    }
}
