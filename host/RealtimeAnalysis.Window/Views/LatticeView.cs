using Avalonia;
using Avalonia.Media;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>The lattice of just intervals around the key, with the notes that sound on it and their tuning.</summary>
internal class LatticeView(Session session, string title = "Lattice") : DrawnView(title)
{
    private const double NotesHeight = 50;
    private const double NoteWidth = 112;

    private static readonly LatticePoint[] Middles =
    [
        .. from five in Enumerable.Range(-2, 5)
           from three in Enumerable.Range(-3, 7)
           orderby Math.Abs(five) + Math.Abs(three + (five / 2.0))
           select new LatticePoint(three, five),
    ];

    public LatticePoint Plane { get; set; }

    public LatticeGrid Grid => new(Body.Deflate(new Thickness(0, 0, 0, NotesHeight + 4)), Plane);

    protected Session Session => session;

    /// <summary>The pitch class at the origin.</summary>
    protected virtual int Tonic => session.Now.Tonic;

    /// <summary>Whether the filled points are the scale's. Otherwise they are the ones that sound.</summary>
    protected virtual bool ShowsScale => session.Scale is { TunesNotes: true, TableName: null };

    protected override int? State => HashCode.Combine(session.Now.TuningHash, session.SettingsVersion);

    /// <summary>What stands under the lattice while no note sounds.</summary>
    protected virtual string Hint => "Each note that is played shows here, with its ratio and cents.";

    protected override void Draw(Painter painter)
    {
        Aim();
        var grid = Grid;
        LatticePoint[] points = [.. grid.Points];
        foreach (var point in points)
        {
            DrawTriangle(painter, grid, LatticeGrid.TriadOn(point, isMinor: false));
            DrawTriangle(painter, grid, LatticeGrid.TriadOn(point, isMinor: true));
        }

        foreach (var point in points)
        {
            DrawPoint(painter, grid, point);
        }

        DrawNotes(painter);
        DrawHeader(painter);
    }

    /// <summary>Moves the picture only when a note would fall outside it, and then keeps as near to 1/1 as it can.</summary>
    protected virtual void Aim()
    {
        var grid = Grid;
        int Shown(LatticePoint middle) => session.Now.Notes.Count(note => note.Point is { } point && (grid with { Plane = middle }).Shows(point));
        var best = Middles.MaxBy(Shown);
        Plane = Shown(best) > Shown(Plane) || session.Now.Notes.Count == 0 ? best : Plane;
    }

    protected virtual void DrawHeader(Painter painter)
    {
        var pitch = painter.Text($"A4 = {session.Now.ReferenceHertz:F1} Hz", TextStyle.Body, HeaderEnd, Anchor.Right);
        var key = painter.Text(session.Now.KeyName, TextStyle.Body with { IsBold = true, Colour = Palette.Accent }, new Point(pitch.X - 22, HeaderEnd.Y), Anchor.Right);
        painter.Text($"Affinity {session.Now.Affinity:F2}", TextStyle.Body, new Point(key.X - 22, HeaderEnd.Y), Anchor.Right);
    }

    protected virtual bool IsSounding(LatticePoint point) => session.Now.Notes.Any(note => note.Point == point);

    private bool IsMember(LatticePoint point) => ShowsScale && session.Scale.Set.Contains(point);

    private static Color ColourOf(LatticePoint point) =>
        point == default ? Palette.Ink : point.Five > 0 ? Palette.Bright : point.Five < 0 ? Palette.Dark : Palette.Fifths;

    private void DrawTriangle(Painter painter, LatticeGrid grid, LatticePoint[] triad)
    {
        if (triad.All(grid.Shows))
        {
            Color? fill = triad.All(IsSounding) ? Palette.Sounding : triad.All(IsMember) ? Palette.Raised : null;
            painter.Polygon([.. triad.Select(grid.CentreOf)], fill, Painter.Pen(Palette.Grid, painter.Hairline));
        }
    }

    private void DrawPoint(Painter painter, LatticeGrid grid, LatticePoint point)
    {
        bool isSounding = IsSounding(point), isFilled = IsMember(point) || (isSounding && !ShowsScale);
        var centre = grid.CentreOf(point);
        double radius = grid.Radius * (isSounding || isFilled ? 1 : 0.9);
        if (isSounding)
        {
            painter.Disc(centre, radius + 5, Palette.Backdrop, Painter.Pen(Palette.Sounding, 4));
        }

        var colour = ColourOf(point);
        painter.Disc(centre, radius, isFilled ? colour : Palette.Panel, isFilled ? null : Painter.Pen(colour.Toward(Palette.Panel, 0.3), painter.Hairline));
        var style = new TextStyle(Math.Round(grid.Radius * 0.62), isFilled ? Palette.Backdrop : Palette.Muted, IsBold: true);
        var name = painter.Text(NoteNames.Of(point, Tonic), style, centre + new Point(0, radius * 0.08), Anchor.Bottom);
        string ratio = point.ToString();
        painter.Text(ratio, style with { Size = Math.Floor(grid.Radius * Math.Min(0.5, 2.5 / ratio.Length)), IsBold = isFilled }, new Point(centre.X, name.Bottom), Anchor.Top);
    }

    private void DrawNotes(Painter painter)
    {
        var row = new Rect(Body.X, Body.Bottom - NotesHeight + 4, Body.Width, NotesHeight);
        var notes = session.Now.Notes;
        if (notes.Count == 0)
        {
            painter.Text(Hint, TextStyle.Note, row.Center, Anchor.Centre, row.Width);
            return;
        }

        int places = (int)(row.Width / NoteWidth), shown = notes.Count > places ? places - 1 : notes.Count;
        double width = Math.Min(row.Width / Math.Min(places, notes.Count), 1.3 * NoteWidth), left = row.Center.X - (width * Math.Min(places, notes.Count) / 2);
        for (int index = 0; index < Math.Min(places, notes.Count); index++)
        {
            var chip = new Rect(left + (index * width), row.Y, width, row.Height).Deflate(new Thickness(3, 0));
            painter.Box(chip, Palette.Raised, 8);
            if (index == shown)
            {
                painter.Text($"+{notes.Count - shown} more", TextStyle.Body, chip.Center, Anchor.Centre);
                break;
            }

            string heading = $"{NoteNames.OfKey(notes[index].Key)}  {notes[index].Point}".TrimEnd();
            painter.Text(heading, TextStyle.Body with { IsBold = true, Size = Math.Min(18, 170 / heading.Length) }, chip.Center, Anchor.Bottom, chip.Width);
            painter.Text($"{notes[index].CentsText} ¢", TextStyle.Body with { Colour = Palette.Sounding }, chip.Center, Anchor.Top);
        }
    }
}
