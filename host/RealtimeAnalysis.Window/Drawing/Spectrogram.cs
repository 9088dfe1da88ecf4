using Avalonia;
using Avalonia.Media;
using Avalonia.Media.Imaging;
using Avalonia.Platform;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>The timeline's spectra and beats as a ring of pixel columns, so that a frame paints only its own column.</summary>
internal sealed class Spectrogram(Timeline timeline) : IDisposable
{
    private static readonly uint[] Colours = [.. Enumerable.Range(0, 256).Select(level => Palette.Heat(Math.Pow(level / 255.0, 1.6)).ToUInt32())];

    private readonly WriteableBitmap bitmap = new(new PixelSize(Timeline.Capacity, Timeline.Bands), new Vector(96, 96), PixelFormat.Bgra8888, AlphaFormat.Opaque);
    private long painted;

    /// <summary>Where a frequency lies, from 0 at the foot to 1 at the top.</summary>
    public static double HeightOf(double hertz) => Math.Log(hertz / SpectrumBands.LowestHertz, SpectrumBands.HighestHertz / SpectrumBands.LowestHertz);

    /// <summary>The newest frame is at the right edge, and the width holds a full timeline.</summary>
    public void Draw(DrawingContext context, Rect plot)
    {
        PaintNewColumns();
        double columnWidth = plot.Width / Timeline.Capacity;
        using var options = context.PushRenderOptions(new RenderOptions { BitmapInterpolationMode = BitmapInterpolationMode.None, EdgeMode = EdgeMode.Aliased });
        for (long frame = timeline.First; frame < timeline.End;)
        {
            int column = (int)(frame % Timeline.Capacity), count = (int)Math.Min(timeline.End - frame, Timeline.Capacity - column);
            var target = new Rect(plot.Right - ((timeline.End - frame) * columnWidth), plot.Y, count * columnWidth, plot.Height);
            context.DrawImage(bitmap, new Rect(column, 0, count, Timeline.Bands), target);
            frame += count;
        }
    }

    public void Dispose() => bitmap.Dispose();

    private unsafe void PaintNewColumns()
    {
        using var pixels = bitmap.Lock();
        for (painted = Math.Max(painted, timeline.First); painted < timeline.End; painted++)
        {
            var spectrum = timeline.SpectrumOf(painted);
            for (int band = 0; band < Timeline.Bands; band++)
            {
                Paint(band, Colours[spectrum[band]]);
            }

            foreach (var beat in timeline.BeatsOf(painted))
            {
                // A deeper beat is a wider mark.
                double middle = Timeline.Bands * HeightOf(beat.Hertz), reach = 0.5 + beat.Depth;
                for (int band = (int)Math.Max(0, middle - reach); band <= Math.Min(Timeline.Bands - 1, middle + reach); band++)
                {
                    Paint(band, Palette.Beat.ToUInt32());
                }
            }
        }

        void Paint(int band, uint colour) =>
            ((uint*)(pixels.Address + ((Timeline.Bands - 1 - band) * pixels.RowBytes)))[painted % Timeline.Capacity] = colour;
    }
}
