using Avalonia;
using Avalonia.Media;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>Roughness over time, thin, with its moving average, thick, and section marks, over the spectrogram and its beats.</summary>
internal sealed class RoughnessView(Session session, Spectrogram spectrogram) : DrawnView("Roughness")
{
    private const double LeftGutter = 40;
    private const double RightGutter = 54;
    private const double AxisHeight = 20;
    private const double NoiseWidth = 80;

    private static readonly double[] Ceilings = [0.1, 0.2, 0.4, 0.6, 1, 1.4, 2, 3, 4, 6, 10, 20, 50, 100];
    private static readonly (double Hertz, string Name)[] Frequencies = [(100, "100 Hz"), (300, "300"), (1000, "1 kHz"), (3000, "3 kHz")];

    private static readonly (string Name, Color Colour, int Width, bool IsDashed)[] Legend =
        [("now", Palette.Ink, 1, false), ("average", Palette.Sounding, 4, false), ("section", Palette.Ink, 2, true), ("beat", Palette.Beat, 3, false)];

    private readonly Point[] curve = new Point[Timeline.Capacity];
    private readonly BeatRow beats = new();
    private readonly Timeline timeline = session.Timeline;

    protected override void Draw(Painter painter)
    {
        var plot = Body.Deflate(new Thickness(LeftGutter, 4, RightGutter, AxisHeight - 4 + BeatRow.Height));
        painter.Box(plot.WithWidth(Math.Max(0, XOf(plot, timeline.First) - plot.X)), Palette.Backdrop);
        spectrogram.Draw(painter.Context, plot);
        foreach (var (hertz, name) in Frequencies)
        {
            painter.Text(name, TextStyle.Note, new Point(plot.Right + 6, plot.Bottom - (Spectrogram.HeightOf(hertz) * plot.Height)), Anchor.Left);
        }

        DrawLegend(painter);
        if (timeline.End == timeline.First)
        {
            return;
        }

        double ceiling = Ceiling();
        foreach (double share in (ReadOnlySpan<double>)[0, 0.5, 1])
        {
            painter.Text($"{share * ceiling:0.##}", TextStyle.Note with { Colour = Palette.Sounding }, new Point(plot.X - 7, plot.Bottom - (share * plot.Height)), new Anchor(1, 0.8 - (0.5 * share)));
        }

        DrawTimes(painter, plot);
        DrawSections(painter, plot);
        painter.Curve(Trace(plot, ceiling, 2, point => point.Roughness), Palette.Ink.Faded(0.9), painter.Hairline);
        painter.Curve(Trace(plot, ceiling, 4, point => point.Average), Palette.Sounding, Math.Clamp(plot.Height / 70, 3.5, 6));
        painter.Text($"{timeline[timeline.End - 1].Average:F3}", TextStyle.Figure, HeaderEnd, Anchor.Right);
        var row = new Rect(Body.X, Body.Bottom - BeatRow.Height + 6, Body.Width, BeatRow.Height);
        painter.Text($"noise {100 * timeline[timeline.End - 1].Noisiness:F0}%", TextStyle.Note, new Point(row.Right, row.Center.Y), Anchor.Right);
        beats.Draw(painter, row.Deflate(new Thickness(0, 0, NoiseWidth, 0)), session.Now);
    }

    private void DrawLegend(Painter painter)
    {
        var at = new Point(146, HeaderEnd.Y + 1);
        foreach (var (name, colour, width, isDashed) in Legend)
        {
            painter.Line(at, at + new Point(24, 0), colour, width, isDashed);
            at = at.WithX(painter.Text(name, TextStyle.Note, at + new Point(30, 0), Anchor.Left).Right + 12);
        }
    }

    private double Ceiling()
    {
        // One click must not flatten the trace for the next twenty seconds, so the average sets the scale.
        double highest = 0;
        for (long frame = timeline.First; frame < timeline.End; frame++)
        {
            highest = Math.Max(highest, timeline[frame].Average);
        }

        return Ceilings.FirstOrDefault(ceiling => ceiling >= 1.2 * highest, Ceilings[^1]);
    }

    private double XOf(Rect plot, long frame) => plot.Right - ((timeline.End - 1 - frame) * plot.Width / Timeline.Capacity);

    /// <summary>Takes every few frames, and always the same ones, so that the line scrolls without shimmering.</summary>
    private ReadOnlySpan<Point> Trace(Rect plot, double ceiling, int stride, Func<TracePoint, float> value)
    {
        int count = 0;
        for (long frame = timeline.First; frame < timeline.End; frame++)
        {
            if (frame % stride == 0 || frame == timeline.End - 1)
            {
                curve[count++] = new Point(XOf(plot, frame), plot.Bottom - (Math.Min(1, value(timeline[frame]) / ceiling) * plot.Height));
            }
        }

        return curve.AsSpan(0, count);
    }

    private void DrawSections(Painter painter, Rect plot)
    {
        for (long frame = timeline.First; frame < timeline.End; frame++)
        {
            if (timeline[frame].StartsSection)
            {
                double x = XOf(plot, frame);
                painter.Line(new Point(x, plot.Y), new Point(x, plot.Bottom), Palette.Ink.Faded(0.8), 2, isDashed: true);
            }
        }
    }

    private void DrawTimes(Painter painter, Rect plot)
    {
        painter.Text("now", TextStyle.Note, new Point(plot.Right, plot.Bottom + 2), Anchor.TopRight);
        long frames = timeline.End - 1 - timeline.First;
        double spanSeconds = frames == 0 ? 0 : (timeline[timeline.End - 1].Seconds - timeline[timeline.First].Seconds) * Timeline.Capacity / frames;
        double stepSeconds = spanSeconds > 8 ? 5 * Math.Ceiling(spanSeconds / 30) : 1;
        for (double ago = stepSeconds; spanSeconds > 1 && ago < 0.97 * spanSeconds; ago += stepSeconds)
        {
            painter.Text($"−{ago} s", TextStyle.Note, new Point(Math.Round(plot.Right - (ago / spanSeconds * plot.Width)), plot.Bottom + 2), Anchor.Top);
        }
    }
}
