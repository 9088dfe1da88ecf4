using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>A titled panel that draws itself.</summary>
internal abstract class DrawnView : Control
{
    protected const double Inset = 14;
    protected const double HeaderHeight = 46;

    private readonly TextCache cache = new();
    private readonly List<DrawnText> texts = [];
    private bool showsFocus;
    private int? drawnState;

    protected DrawnView(string title)
    {
        Title = title;
        ClipToBounds = true;
        FocusAdorner = null;
        AutomationProperties.SetName(this, title);
        GotFocus += (_, focus) => showsFocus = focus.NavigationMethod != NavigationMethod.Pointer;
        KeyDown += (_, key) => showsFocus |= key.Key is >= Key.Left and <= Key.Down;
        foreach (var input in (RoutedEvent[])[PointerPressedEvent, PointerReleasedEvent, PointerCaptureLostEvent, KeyDownEvent, KeyUpEvent, GotFocusEvent, LostFocusEvent])
        {
            AddHandler(input, (EventHandler<RoutedEventArgs>)((_, _) => InvalidateVisual()), handledEventsToo: true);
        }
    }

    public string Title { get; }

    /// <summary>All that the latest frame said in words.</summary>
    public IReadOnlyList<DrawnText> Texts => texts;

    /// <summary>Where the picture goes, under the title.</summary>
    protected Rect Body => new(Inset, HeaderHeight, Math.Max(1, Bounds.Width - (2 * Inset)), Math.Max(1, Bounds.Height - HeaderHeight - Inset));

    /// <summary>The right end of the title's line, for the view's main figure.</summary>
    protected Point HeaderEnd => new(Bounds.Width - Inset, HeaderHeight / 2);

    protected bool HasKeyboard => IsFocused && showsFocus;

    /// <summary>A hash of all that the view takes from the engine, or null if it changes with every frame.</summary>
    protected virtual int? State => null;

    /// <summary>Draws again if anything that the view shows has changed.</summary>
    public void Refresh(bool isForced)
    {
        if (State is var state && (isForced || state is null || state != drawnState))
        {
            drawnState = state;
            InvalidateVisual();
        }
    }

    /// <summary>Ends whatever the view is sounding.</summary>
    public virtual void LetGo()
    {
    }

    public sealed override void Render(DrawingContext context)
    {
        cache.Trim();
        texts.Clear();
        var painter = new Painter(context, cache, texts) { PixelSize = 1 / (TopLevel.GetTopLevel(this) is { } top ? top.RenderScaling * (this.TransformToVisual(top)?.M11 ?? 1) : 1) };
        painter.Box(new Rect(Bounds.Size), Palette.Panel, 10);
        painter.Text(Title, TextStyle.Title, new Point(Inset, HeaderHeight / 2), Anchor.Left);
        Draw(painter);
        if (HasKeyboard)
        {
            context.DrawRectangle(Painter.Pen(Palette.Ink, 2), new Rect(Bounds.Size).Deflate(1), 10);
        }
    }

    protected abstract void Draw(Painter painter);
}
