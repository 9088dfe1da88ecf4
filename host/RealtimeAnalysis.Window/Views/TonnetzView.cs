using Avalonia;
using Avalonia.Media;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>
/// The Tonnetz torus cut open and seen from the front: fifths run to the right and thirds away from the eye.
/// Four cells by three hold each of the 24 triads once.
/// </summary>
internal sealed class TonnetzView(Session session) : DrawnView("Tonnetz")
{
    private const int Columns = 5;
    private const int Rows = 4;
    private const double FarScale = 0.78;

    // Any higher, and a raised row would hide the triads behind it.
    private const double LiftShare = 0.21;

    // Puts C near the middle.
    private const int FrontLeftPitchClass = 6;

    /// <summary>The farthest first, which is the order to paint them in.</summary>
    public static IReadOnlyList<(Node[] Nodes, Triad Triad)> Faces { get; } =
    [
        .. from row in Enumerable.Range(0, Rows - 1).Reverse()
           from column in Enumerable.Range(0, Columns - 1)
           from isMinor in new[] { true, false }
           let root = new Node(column, isMinor ? row + 1 : row)
           let third = isMinor ? new Node(column + 1, row) : new Node(column, row + 1)
           select (new[] { root, third, root with { Column = column + 1 } }, new Triad(root.PitchClass, isMinor)),
    ];

    protected override void Draw(Painter painter)
    {
        var now = session.Now;
        painter.Text(now.Triad?.ToString() ?? "no triad", now.Triad is null ? TextStyle.Note : TextStyle.Figure with { Size = 26 }, HeaderEnd, Anchor.Right);
        double radius = Math.Clamp(Math.Min(Body.Width / 34, Body.Height / 14), 12, 32);
        var stage = Body.Deflate(radius);
        foreach (var (nodes, triad) in Faces)
        {
            DrawFace(painter, stage, nodes, triad);
        }

        DrawStems(painter, stage);
        for (int index = (Rows * Columns) - 1; index >= 0; index--)
        {
            DrawNode(painter, stage, new Node(index % Columns, index / Columns), radius);
        }
    }

    private static double ScaleAt(Node node) => 1 / double.Lerp(1, 1 / FarScale, node.Row / (Rows - 1.0));

    private static Point Project(Rect stage, Node node, double height)
    {
        double scale = ScaleAt(node);
        double across = ((node.Column + (node.Row / 2.0)) / (Columns - 1 + ((Rows - 1) / 2.0))) - 0.5;
        double depth = (1 - scale) / (1 - FarScale);
        double rise = (depth * (1 - (LiftShare * FarScale))) + (height * LiftShare * scale);

        // The near left corner and the far right one span the width.
        return new Point(stage.X + (((across * scale) + 0.5) / (0.5 + (0.5 * FarScale)) * stage.Width), stage.Bottom - (rise * stage.Height));
    }

    private Point Raised(Rect stage, Node node) => Project(stage, node, session.Now.Heights[node.PitchClass]);

    /// <summary>A stem from each note down to where it would lie unheard shows its height.</summary>
    private void DrawStems(Painter painter, Rect stage)
    {
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                var node = new Node(column, row);
                painter.Line(Project(stage, node, 0), Raised(stage, node), Palette.Muted.Faded(0.55), painter.Hairline);
                painter.Disc(Project(stage, node, 0), 2, Palette.Muted.Faded(0.55));
            }
        }
    }

    private void DrawFace(Painter painter, Rect stage, ReadOnlySpan<Node> nodes, Triad triad)
    {
        double[] heights = session.Now.Heights;
        double mean = (heights[triad.Root] + heights[triad.Third] + heights[triad.Fifth]) / 3;

        // Light from the left makes the slopes read as a surface.
        double slope = heights[triad.Fifth] - heights[triad.Root];
        var fill = Palette.Heat(0.25 + (0.6 * mean) + (0.1 * slope));
        bool isLit = session.Now.Triad == triad;
        ReadOnlySpan<Point> corners = [Raised(stage, nodes[0]), Raised(stage, nodes[1]), Raised(stage, nodes[2])];

        // The outline hides the face's own edge, which therefore needs no smoothing.
        using (painter.Context.PushRenderOptions(new RenderOptions { EdgeMode = EdgeMode.Aliased }))
        {
            painter.Polygon(corners, isLit ? Palette.Sounding : fill);
        }

        painter.Polygon(corners, null, isLit ? Painter.Pen(Palette.Ink, 4) : Painter.Pen(Palette.Accent, painter.Hairline));
    }

    private void DrawNode(Painter painter, Rect stage, Node node, double nearRadius)
    {
        var centre = Raised(stage, node);
        double radius = nearRadius * double.Lerp(ScaleAt(node), 1, 0.5);
        bool isSounding = session.Now.Strengths[node.PitchClass] > 0.5;
        painter.Disc(centre, radius, isSounding ? Palette.Ink : Palette.Backdrop, Painter.Pen(isSounding ? Palette.Sounding : Palette.Accent, isSounding ? 3 : painter.Hairline));
        painter.Text(NoteNames.Of(node.PitchClass), new TextStyle(Math.Round(radius * 1.05), isSounding ? Palette.Backdrop : Palette.Ink, IsBold: true), centre, Anchor.Centre);
    }

    internal readonly record struct Node(int Column, int Row)
    {
        /// <summary>Each row is a major third above the last, and half a cell to its right.</summary>
        public int PitchClass => (FrontLeftPitchClass + (7 * Column) + (4 * Row)) % 12;
    }
}
