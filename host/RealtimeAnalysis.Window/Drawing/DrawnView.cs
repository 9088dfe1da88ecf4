using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Media;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>A titled panel that draws itself afresh for each frame.</summary>
internal abstract class DrawnView : Control
{
    protected const double Inset = 14;
    protected const double HeaderHeight = 46;

    private readonly TextCache cache = new();
    private readonly List<DrawnText> texts = [];
    private bool showsFocus;

    protected DrawnView(string title)
    {
        Title = title;
        ClipToBounds = true;
        FocusAdorner = null;
        AutomationProperties.SetName(this, title);
        GotFocus += (_, focus) => showsFocus = focus.NavigationMethod != Avalonia.Input.NavigationMethod.Pointer;
        KeyDown += (_, key) => showsFocus |= key.Key is >= Avalonia.Input.Key.Left and <= Avalonia.Input.Key.Down;
    }

    public string Title { get; }

    /// <summary>All that the latest frame said in words.</summary>
    public IReadOnlyList<DrawnText> Texts => texts;

    /// <summary>Where the picture goes, under the title.</summary>
    protected Rect Body => new(Inset, HeaderHeight, Math.Max(1, Bounds.Width - (2 * Inset)), Math.Max(1, Bounds.Height - HeaderHeight - Inset));

    /// <summary>The right end of the title's line, for the view's main figure.</summary>
    protected Point HeaderEnd => new(Bounds.Width - Inset, HeaderHeight / 2);

    protected bool HasKeyboard => IsFocused && showsFocus;

    /// <summary>Ends whatever the view is sounding.</summary>
    public virtual void LetGo()
    {
    }

    public sealed override void Render(DrawingContext context)
    {
        cache.Trim();
        texts.Clear();
        var painter = new Painter(context, cache, texts);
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
