using Avalonia;
using Avalonia.Input;
using Avalonia.Media;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>TonalityTouch's instrument: four octaves with no lines, on which each finger plays the nearest note of the scale.</summary>
internal sealed class StripView : DrawnView
{
    public const int LowestKey = 48;
    public const int Semitones = 48;

    private static readonly IImmutableBrush Glow = new LinearGradientBrush
    {
        StartPoint = new RelativePoint(0, 0, RelativeUnit.Relative),
        EndPoint = new RelativePoint(1, 0, RelativeUnit.Relative),
        GradientStops = [new(Palette.Heat(0.22), 0), new(Palette.Heat(0.5), 0.5), new(Palette.Heat(0.85), 1)],
    }.ToImmutable();

    private readonly Session session;
    private readonly Dictionary<object, Finger> fingers = [];
    private double cursorKey = 60;

    public StripView(Session session)
        : base("Strip")
    {
        this.session = session;
        Focusable = true;
        LostFocus += (_, _) => Lift(this);
    }

    protected override int? State => HashCode.Combine(session.Now.Tonic, session.SettingsVersion);

    /// <summary>Where a pitch lies, given as a MIDI key with a fraction.</summary>
    public Point PlaceOf(double key, double level = 0.5) => new(Body.X + ((key - LowestKey) / Semitones * Body.Width), Body.Bottom - (level * Body.Height));

    public override void LetGo()
    {
        foreach (object finger in fingers.Keys.ToList())
        {
            Lift(finger);
        }
    }

    protected override void Draw(Painter painter)
    {
        painter.Context.DrawRectangle(Glow, null, Body, 8, 8);
        var sounding = fingers.Values.Select(finger => session.Scale.Snap(finger.Key)).DistinctBy(note => note.Key).OrderBy(note => note.Key).ToList();
        foreach (var finger in fingers.Values)
        {
            double x = Math.Clamp(PlaceOf(session.Scale.Snap(finger.Key).Key).X, Body.X + 4, Body.Right - 4);
            painter.Box(new Rect(x - 4, Body.Y, 8, Body.Height), Palette.Sounding);
            painter.Disc(new Point(x, Math.Clamp(PlaceOf(0, finger.Level).Y, Body.Y + 22, Body.Bottom - 22)), 18, Palette.Ink, Painter.Pen(Palette.Sounding, 5));
        }

        if (HasKeyboard)
        {
            painter.Line(PlaceOf(cursorKey, 0), PlaceOf(cursorKey, 1), Palette.Ink, 2, isDashed: true);
        }

        if (sounding.Count > 0)
        {
            painter.Text(string.Join("     ", sounding.Select(note => note.Name)), TextStyle.Figure with { Size = 22 }, HeaderEnd, Anchor.Right, Body.Width - 80);
        }
        else
        {
            painter.Text(HasKeyboard ? "← → choose a note; hold Space to play it." : "Swipe to play the scale. Higher is louder.", TextStyle.Note, HeaderEnd, Anchor.Right);
        }
    }

    protected override void OnPointerPressed(PointerPressedEventArgs e)
    {
        if (Body.Contains(e.GetPosition(this)))
        {
            Follow(e);
        }
    }

    protected override void OnPointerMoved(PointerEventArgs e)
    {
        if (fingers.ContainsKey(e.Pointer))
        {
            Follow(e);
        }
    }

    protected override void OnPointerReleased(PointerReleasedEventArgs e) => Lift(e.Pointer);

    protected override void OnPointerCaptureLost(PointerCaptureLostEventArgs e) => Lift(e.Pointer);

    protected override void OnKeyDown(KeyEventArgs e)
    {
        if (e.Key is Key.Left or Key.Right)
        {
            cursorKey = NextNote(e.Key == Key.Right ? 1 : -1);
        }

        e.Handled = e.Key is Key.Left or Key.Right or Key.Space;
        if (e.Key == Key.Space || (e.Handled && fingers.ContainsKey(this)))
        {
            Put(this, cursorKey, 0.7);
        }
    }

    protected override void OnKeyUp(KeyEventArgs e)
    {
        if (e.Key == Key.Space)
        {
            Lift(this);
        }
    }

    private double NextNote(int direction)
    {
        const double Step = 0.05;
        double from = session.Scale.Snap(cursorKey).Key;
        for (double key = from; key is >= LowestKey - 1 and <= LowestKey + Semitones + 1; key += direction * Step)
        {
            double next = session.Scale.Snap(key).Key;
            if (Math.Abs(next - from) > Step / 2)
            {
                return next is >= LowestKey and <= LowestKey + Semitones ? next : cursorKey;
            }
        }

        return cursorKey;
    }

    private void Follow(PointerEventArgs e)
    {
        var at = e.GetPosition(this);
        Put(e.Pointer, LowestKey + (Semitones * Math.Clamp((at.X - Body.X) / Body.Width, 0, 1)), Math.Clamp((Body.Bottom - at.Y) / Body.Height, 0, 1));
    }

    private void Put(object finger, double key, double level)
    {
        InvalidateVisual();

        // A finger past the engine's voices stays silent, and takes none from the others.
        int voice = fingers.TryGetValue(finger, out var known) ? known.Voice
            : Enumerable.Range(0, Player.StripFingers).FirstOrDefault(free => fingers.Values.All(other => other.Voice != free), -1);
        if (voice >= 0)
        {
            fingers[finger] = new Finger(voice, key, level);
            session.Player.Touch(voice, session.Scale.Snap(key).Key, double.Lerp(0.3, 1, level));
        }
    }

    private void Lift(object finger)
    {
        if (fingers.Remove(finger, out var lifted))
        {
            session.Player.Touch(lifted.Voice, lifted.Key, 0);
        }
    }

    private readonly record struct Finger(int Voice, double Key, double Level);
}
