using Avalonia;
using Avalonia.Media;
using Avalonia.Media.Immutable;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>A text that a view drew, and where.</summary>
internal readonly record struct DrawnText(string Text, Rect Bounds, bool IsCutShort);

/// <summary>Which point of a text sits at the given position, as shares of its width and height.</summary>
internal readonly record struct Anchor(double X, double Y)
{
    public static readonly Anchor TopLeft = new(0, 0);
    public static readonly Anchor Top = new(0.5, 0);
    public static readonly Anchor TopRight = new(1, 0);
    public static readonly Anchor Left = new(0, 0.5);
    public static readonly Anchor Centre = new(0.5, 0.5);
    public static readonly Anchor Right = new(1, 0.5);
    public static readonly Anchor BottomLeft = new(0, 1);
    public static readonly Anchor Bottom = new(0.5, 1);
}

/// <summary>The few shapes that the views are made of.</summary>
internal sealed class Painter(DrawingContext context, TextCache cache, List<DrawnText> drawn)
{
    private static readonly ImmutableDashStyle Dashes = new([2.5, 2.5], 0);

    public DrawingContext Context => context;

    /// <summary>The size of one of the screen's pixels.</summary>
    public double PixelSize { get; init; } = 1;

    /// <summary>A line of one pixel is drawn many times faster than any wider one. On a very dense screen it would be too faint.</summary>
    public double Hairline => Math.Max(0.5, 0.99 * PixelSize);

    public static ImmutablePen Pen(Color colour, double width, bool isDashed = false) =>
        new(colour.Brush(), width, isDashed ? Dashes : null, lineJoin: PenLineJoin.Bevel);

    public Size Measure(string text, TextStyle style)
    {
        var layout = cache.Shape(text, style, double.PositiveInfinity, 1);
        return new Size(layout.Width, layout.Height);
    }

    public Rect Text(string text, TextStyle style, Point at, Anchor anchor, double maxWidth = double.PositiveInfinity, int maxLines = 1)
    {
        var layout = cache.Shape(text, style, Math.Max(1, maxWidth), maxLines);
        var bounds = new Rect(at.X - (anchor.X * layout.Width), at.Y - (anchor.Y * layout.Height), layout.Width, layout.Height);
        layout.Draw(context, bounds.TopLeft);
        drawn.Add(new DrawnText(text, bounds, layout.TextLines[^1].HasCollapsed));
        return bounds;
    }

    public void Box(Rect bounds, Color fill, double radius = 0, IPen? outline = null) => context.DrawRectangle(fill.Brush(), outline, bounds, radius, radius);

    public void Line(Point from, Point to, Color colour, double width, bool isDashed = false) => context.DrawLine(Pen(colour, width, isDashed), from, to);

    public void Disc(Point centre, double radius, Color? fill, IPen? outline = null) => context.DrawEllipse(fill?.Brush(), outline, centre, radius, radius);

    public void Polygon(ReadOnlySpan<Point> corners, Color? fill, IPen? outline = null) => Figure(corners, fill, outline, isClosed: true);

    public void Curve(ReadOnlySpan<Point> points, Color colour, double width) => Figure(points, null, Pen(colour, width), isClosed: false);

    public void Diamond(Point centre, double radius, Color? fill, IPen? outline = null) => Polygon(
        [centre + new Point(0, -radius), centre + new Point(radius, 0), centre + new Point(0, radius), centre + new Point(-radius, 0)], fill, outline);

    private void Figure(ReadOnlySpan<Point> points, Color? fill, IPen? outline, bool isClosed)
    {
        if (points.Length < 2)
        {
            return;
        }

        var geometry = new StreamGeometry();
        using (var path = geometry.Open())
        {
            path.BeginFigure(points[0], isFilled: fill is not null);
            foreach (var point in points[1..])
            {
                path.LineTo(point);
            }

            path.EndFigure(isClosed);
        }

        context.DrawGeometry(fill?.Brush(), outline, geometry);
    }
}
