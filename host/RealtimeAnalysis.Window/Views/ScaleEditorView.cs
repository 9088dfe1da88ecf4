using Avalonia;
using Avalonia.Input;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>The lattice as TonalityTouch's scale editor: a point joins or leaves the scale, and points and triangles sound while held.</summary>
internal sealed class ScaleEditorView : LatticeView
{
    public const string TonalWarning = "⚠ Not tonal: keep 1/1, stay within two fifths and one third of it, and leave no gaps";

    private LatticePoint cursor;
    private LatticePoint[] heard = [];

    public ScaleEditorView(Session session)
        : base(session, "Scale")
    {
        Focusable = true;
        LostFocus += (_, _) => Hear([]);
    }

    protected override int Tonic => Session.Scale.Tonic;

    protected override bool ShowsScale => true;

    protected override string Hint => HasKeyboard
        ? "Arrows move. Enter adds or removes the point. Hold Space to hear it, M for its major triad, N for its minor triad."
        : "Click a point to add or remove it, or right-click only to hear it. Hold a triangle to hear its triad.";

    public override void LetGo() => Hear([]);

    /// <summary>Sounds these points in place of the last ones.</summary>
    private void Hear(LatticePoint[] points)
    {
        if (!heard.SequenceEqual(points))
        {
            heard = points;
            Session.Player.Audition(points);
        }
    }

    protected override void Draw(Painter painter)
    {
        base.Draw(painter);
        var grid = Grid;
        if (heard is [var root, var third, _])
        {
            var scale = Session.Scale.Set;
            foreach (var point in scale.Points)
            {
                if (grid.Shows(point) && LatticeSet.IsAvoidNote(point, root, isMinor: third.Five < root.Five))
                {
                    var tag = new Rect(grid.CentreOf(point) + new Point(-24, -grid.Radius - 14), new Size(48, 19));
                    painter.Box(tag, Palette.Backdrop, 5, Painter.Pen(Palette.Alarm, 1));
                    painter.Text("avoid", new TextStyle(14, Palette.Alarm, IsBold: true), tag.Center, Anchor.Centre);
                }
            }
        }

        if (HasKeyboard && grid.Shows(Plane + cursor))
        {
            painter.Context.DrawRectangle(Painter.Pen(Palette.Ink, 3, isDashed: true), new Rect(grid.CentreOf(Plane + cursor), default(Size)).Inflate(grid.Radius + 6), 8);
        }
    }

    /// <summary>A point must stay under the pointer.</summary>
    protected override void Aim()
    {
    }

    protected override void DrawHeader(Painter painter)
    {
        var scale = Session.Scale.Set;
        string size = $"{scale.Points.Length} points on {NoteNames.Of(Tonic)}";
        var (text, colour) = Session.Scale.TableName is { } name ? ($"The Scala table \"{name}\" tunes the notes", Palette.Accent)
            : scale.IsTonal ? ($"✓ A tonal set of {size}", Palette.Accent)
            : (TonalWarning, Palette.Alarm);
        painter.Text(text, TextStyle.Body with { Colour = colour }, HeaderEnd, Anchor.Right, Body.Width - 80);
    }

    protected override bool IsSounding(LatticePoint point) => heard.Contains(point) || (Session.Now.Tonic == Tonic && base.IsSounding(point));

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        var hit = Grid.At(e.GetPosition(this));
        if (hit is [var point])
        {
            cursor = point - Plane;
            if (!e.Properties.IsRightButtonPressed)
            {
                Session.Scale.Toggle(point);
            }
        }

        Hear(hit);
    }

    protected override void OnPointerReleased(PointerReleasedEventArgs e) => Hear([]);

    protected override void OnPointerCaptureLost(PointerCaptureLostEventArgs e) => Hear([]);

    protected override void OnKeyDown(KeyEventArgs e)
    {
        var point = Plane + cursor;
        e.Handled = true;
        switch (e.Key)
        {
            case Key.Left or Key.Right:
                Move(new LatticePoint(e.Key == Key.Right ? 1 : -1, 0));
                break;
            case Key.Up or Key.Down:
                Move(new LatticePoint(0, e.Key == Key.Up ? 1 : -1));
                break;

            // A held key repeats, and must not flip the point over and over.
            case Key.Enter when heard is []:
                Session.Scale.Toggle(point);
                Hear([point]);
                break;
            case Key.Space or Key.Enter:
                Hear([point]);
                break;
            case Key.M or Key.N:
                Hear(LatticeGrid.TriadOn(point, isMinor: e.Key == Key.N));
                break;
            default:
                e.Handled = false;
                break;
        }
    }

    protected override void OnKeyUp(KeyEventArgs e)
    {
        if (e.Key is Key.Enter or Key.Space or Key.M or Key.N)
        {
            Hear([]);
        }
    }

    private void Move(LatticePoint step) => cursor = Grid.Shows(Plane + cursor + step) ? cursor + step : Grid.Shows(Plane + cursor) ? cursor : default;
}
