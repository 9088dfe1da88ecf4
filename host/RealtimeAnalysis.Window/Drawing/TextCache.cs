using Avalonia.Media;
using Avalonia.Media.TextFormatting;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>Keeps shaped texts from frame to frame, since shaping costs more than drawing.</summary>
internal sealed class TextCache
{
    public static readonly FontFamily Family = new("fonts:Inter#Inter");

    private const int Capacity = 400;

    // Digits of one width keep a changing figure from jittering.
    private static readonly FontFeatureCollection TabularDigits = [FontFeature.Parse("+tnum")];

    private readonly Dictionary<(string Text, TextStyle Style, double Width, int Lines), TextLayout> layouts = [];

    public TextLayout Shape(string text, TextStyle style, double maxWidth, int maxLines)
    {
        if (!layouts.TryGetValue((text, style, maxWidth, maxLines), out var layout))
        {
            layout = new TextLayout(
                text,
                new Typeface(Family, weight: style.IsBold ? FontWeight.SemiBold : FontWeight.Normal),
                style.Size,
                style.Colour.Brush(),
                textWrapping: maxLines > 1 ? TextWrapping.Wrap : TextWrapping.NoWrap,
                textTrimming: TextTrimming.CharacterEllipsis,
                maxWidth: maxWidth,
                maxLines: maxLines,
                fontFeatures: TabularDigits);
            layouts[(text, style, maxWidth, maxLines)] = layout;
        }

        return layout;
    }

    /// <summary>Between frames: starts afresh once changing figures have filled the cache.</summary>
    public void Trim()
    {
        if (layouts.Count > Capacity)
        {
            foreach (var layout in layouts.Values)
            {
                layout.Dispose();
            }

            layouts.Clear();
        }
    }
}
