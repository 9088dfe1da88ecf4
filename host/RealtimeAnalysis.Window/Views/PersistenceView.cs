using Avalonia;
using Avalonia.Media;
using RealtimeAnalysis.Models.Tonnetz;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>The diagrams of degrees 0 and 1, birth to the right and death upward. A class that never dies is a line.</summary>
internal sealed class PersistenceView(Session session) : DrawnView("Persistence")
{
    private const double Gutter = 24;
    private const double CaptionHeight = 24;
    private const double AxisHeight = 22;
    private const double SentenceHeight = 30;

    // Finite deaths stop short of the top edge, which stands for never.
    private const double FiniteShare = 0.86;

    private static readonly string[] Captions = ["Degree 0: pieces", "Degree 1: loops"];

    protected override void Draw(Painter painter)
    {
        var body = Body;
        double width = (body.Width - Inset) / 2;
        for (int degree = 0; degree < 2; degree++)
        {
            var plot = new Rect(
                body.X + (degree * (width + Inset)) + Gutter,
                body.Y + CaptionHeight,
                Math.Max(1, width - Gutter),
                Math.Max(1, body.Height - CaptionHeight - AxisHeight - SentenceHeight));
            DrawAxes(painter, plot, degree);
            DrawClasses(painter, plot.Deflate(new Thickness(9, 0, 9, 0)), degree);
        }

        var sentence = TextStyle.Body with { Size = body.Width > 900 ? 24 : body.Width > 590 ? 17 : 15 };
        painter.Text(DiagramReading.Sentence(session.Now.Diagrams), sentence, new Point(body.X, body.Bottom + 4), Anchor.BottomLeft, body.Width);
        if (session.Reference is { } reference)
        {
            var name = painter.Text($"□ {reference.Name}", TextStyle.Note, HeaderEnd, Anchor.Right, body.Width / 2);
            painter.Text("distance to ", TextStyle.Note, new Point(name.X - 5, HeaderEnd.Y), Anchor.Right);
        }
    }

    private static Point Place(Rect plot, double birth, double death) =>
        new(plot.X + (Math.Clamp(birth, 0, 1) * plot.Width), double.IsPositiveInfinity(death) ? plot.Y + 9 : plot.Bottom - (Math.Clamp(death, 0, 1) * FiniteShare * plot.Height));

    private static void DrawMark(Painter painter, Point at, int degree, double radius, Color colour)
    {
        if (degree == 0)
        {
            painter.Disc(at, radius, colour);
        }
        else
        {
            painter.Diamond(at, radius * 1.25, colour);
        }
    }

    private static Color ColourOf(int degree) => degree == 0 ? Palette.Accent : Palette.Loop;

    private void DrawAxes(Painter painter, Rect plot, int degree)
    {
        var inner = plot.Deflate(new Thickness(9, 0, 9, 0));
        painter.Box(plot, Palette.Backdrop);
        painter.Line(Place(inner, 0, 0), Place(inner, 1, 1), Palette.Muted.Faded(0.5), painter.Hairline);
        painter.Line(Place(inner, 0, 1), Place(inner, 1, 1), Palette.Grid, painter.Hairline);
        painter.Text(Captions[degree], new TextStyle(17, ColourOf(degree), IsBold: true), new Point(plot.X, plot.Y - 3), Anchor.BottomLeft);
        painter.Text("∞", TextStyle.Note, new Point(plot.X - 6, plot.Y + 7), Anchor.Right);
        painter.Text("1", TextStyle.Note, new Point(plot.X - 8, Math.Max(plot.Y + 26, Place(inner, 0, 1).Y)), Anchor.Right);
        painter.Text("0", TextStyle.Note, new Point(inner.X, plot.Bottom + 1), Anchor.Top);
        painter.Text("birth →   death ↑", TextStyle.Note, new Point(plot.Center.X, plot.Bottom + 1), Anchor.Top);
        painter.Text("1", TextStyle.Note, new Point(inner.Right, plot.Bottom + 1), Anchor.Top);
        if (session.Reference is { } reference)
        {
            double size = plot.Height > 300 ? 30 : 20;
            painter.Text($"{reference.DistanceTo(session.Now.Diagrams, degree):F2}", TextStyle.Figure with { Size = size }, new Point(plot.Right, plot.Y), new Anchor(1, 1));
        }
    }

    private void DrawClasses(Painter painter, Rect plot, int degree)
    {
        double radius = Math.Clamp(plot.Height / 24, 6, 9);
        var colour = ColourOf(degree);
        int age = session.Timeline.Trail.Count;
        foreach (var past in session.Timeline.Trail)
        {
            double freshness = 1 - ((double)age-- / (Timeline.TrailLength + 1));
            foreach (var point in past[degree])
            {
                // A lasting class trails down its line, so that its path over time shows.
                var at = Place(plot, point.Birth, point.Death);
                double fall = double.IsPositiveInfinity(point.Death) ? (1 - freshness) * (plot.Height - 18) : 0;
                painter.Disc(at + new Point(0, fall), radius * (0.2 + (0.3 * freshness)), colour.Faded(0.08 + (0.5 * freshness)));
            }
        }

        foreach (var point in session.Now.Diagrams[degree])
        {
            var at = Place(plot, point.Birth, point.Death);
            if (double.IsPositiveInfinity(point.Death))
            {
                painter.Line(Place(plot, point.Birth, point.Birth), at, colour, 3);
            }

            DrawMark(painter, at, degree, radius, colour);
        }

        if (session.Reference is { } reference)
        {
            TonnetzDiagrams diagrams = reference.Diagrams;
            foreach (var point in diagrams[degree])
            {
                DrawReference(painter, plot, point);
            }
        }
    }

    private static void DrawReference(Painter painter, Rect plot, PersistencePoint point)
    {
        var at = Place(plot, point.Birth, point.Death);
        if (double.IsPositiveInfinity(point.Death))
        {
            painter.Line(Place(plot, point.Birth, point.Birth), at + new Point(0, 7), Palette.Ink, 1.5, isDashed: true);
        }

        painter.Context.DrawRectangle(Painter.Pen(Palette.Ink, 2), new Rect(at, default(Size)).Inflate(7));
    }
}
