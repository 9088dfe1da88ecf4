using Avalonia.Media;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>How a drawn text looks. Sizes are those of a 1280 x 720 window; a larger one scales them.</summary>
internal readonly record struct TextStyle(double Size, Color Colour, bool IsBold = false)
{
    public static readonly TextStyle Title = new(20, Palette.Ink, IsBold: true);
    public static readonly TextStyle Figure = new(30, Palette.Sounding, IsBold: true);
    public static readonly TextStyle Body = new(18, Palette.Ink);
    public static readonly TextStyle Note = new(15, Palette.Muted);
}
