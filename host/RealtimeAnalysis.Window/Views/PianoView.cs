using Avalonia;
using Avalonia.Input;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>Shows which letter plays which note, and the tuning of each note that sounds. Its keys can be pressed too.</summary>
internal sealed class PianoView(Session session, TypingPiano piano) : DrawnView("Keyboard")
{
    private const int Keys = 25;
    private const int WhiteKeys = 15;
    private const double BlackDepth = 0.58;

    // Where each key of an octave is centred, in white keys.
    private static readonly double[] Centres = [0.5, 1, 1.5, 2, 2.5, 3.5, 4, 4.5, 5, 5.5, 6, 6.5];

    protected override int? State => session.Now.TuningHash;

    /// <summary>The key that lies some semitones above the lowest.</summary>
    public Rect BoundsOf(int step)
    {
        var body = Body;
        double unit = body.Width / WhiteKeys, width = unit * (IsBlack(step) ? 0.7 : 0.95);
        double centre = body.X + (((7 * (step / 12)) + Centres[step % 12]) * unit);
        return new Rect(centre - (width / 2), body.Y, width, body.Height * (IsBlack(step) ? BlackDepth : 1));
    }

    protected override void Draw(Painter painter)
    {
        painter.Text($"From {NoteNames.OfKey(piano.LowestKey)}. Z and X move an octave; hold Shift to sustain.", TextStyle.Note, HeaderEnd, Anchor.Right);
        foreach (int step in Enumerable.Range(0, Keys).OrderBy(IsBlack))
        {
            var bounds = BoundsOf(step);
            var note = session.Now.Notes.FirstOrDefault(sounding => sounding.Key == piano.LowestKey + step);
            bool isDark = IsBlack(step) && note is null;
            painter.Box(bounds, note is not null ? Palette.Sounding : isDark ? Palette.Backdrop : Palette.Muted.Toward(Palette.Ink, 0.6), 5, Painter.Pen(Palette.Panel, 2));
            var style = new TextStyle(20, isDark ? Palette.Ink : Palette.Backdrop, IsBold: true);
            painter.Text(TypingPiano.LetterOf(step), style, new Point(bounds.Center.X, bounds.Bottom - 4), Anchor.Bottom);
            if (note is not null)
            {
                painter.Text(note.CentsText, style with { Size = 15 }, new Point(bounds.Center.X, bounds.Bottom - 30), Anchor.Bottom);
            }
        }
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        foreach (int step in Enumerable.Range(0, Keys).OrderByDescending(IsBlack).Where(step => BoundsOf(step).Contains(e.GetPosition(this))).Take(1))
        {
            piano.Press(e.Pointer, step);
        }
    }

    protected override void OnPointerReleased(PointerReleasedEventArgs e) => piano.Release(e.Pointer);

    protected override void OnPointerCaptureLost(PointerCaptureLostEventArgs e) => piano.Release(e.Pointer);

    private static bool IsBlack(int step) => step % 12 is 1 or 3 or 6 or 8 or 10;
}
