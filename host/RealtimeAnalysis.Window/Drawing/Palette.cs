using Avalonia.Media;
using Avalonia.Media.Immutable;

namespace RealtimeAnalysis.Window.Drawing;

/// <summary>The window's colours. Whatever a colour says, a shape or a word beside it says too.</summary>
internal static class Palette
{
    public static readonly Color Backdrop = Color.FromRgb(0x08, 0x0B, 0x12);
    public static readonly Color Panel = Color.FromRgb(0x11, 0x16, 0x22);
    public static readonly Color Raised = Color.FromRgb(0x1F, 0x28, 0x3A);
    public static readonly Color Grid = Color.FromRgb(0x35, 0x41, 0x59);
    public static readonly Color Muted = Color.FromRgb(0xA3, 0xB0, 0xC7);
    public static readonly Color Ink = Color.FromRgb(0xF4, 0xF7, 0xFC);
    public static readonly Color Sounding = Color.FromRgb(0xFF, 0xB8, 0x3D);
    public static readonly Color Accent = Color.FromRgb(0x4F, 0xD8, 0xE8);
    public static readonly Color Loop = Color.FromRgb(0xE6, 0x8F, 0xFF);
    public static readonly Color Beat = Color.FromRgb(0xFF, 0x5F, 0xA8);
    public static readonly Color Alarm = Color.FromRgb(0xFF, 0x7A, 0x70);

    // The lattice's rows, as TonalityTouch colours them.
    public static readonly Color Fifths = Color.FromRgb(0xF7, 0xDE, 0x55);
    public static readonly Color Bright = Color.FromRgb(0xFF, 0x6E, 0x6E);
    public static readonly Color Dark = Color.FromRgb(0x62, 0xA4, 0xFF);

    private static readonly Color[] HeatStops =
    [
        Backdrop, Color.FromRgb(0x16, 0x1B, 0x45), Color.FromRgb(0x27, 0x3C, 0x86), Color.FromRgb(0x23, 0x72, 0xAE), Color.FromRgb(0x35, 0xB4, 0xC6),
    ];

    public static IImmutableSolidColorBrush Brush(this Color colour) => new ImmutableSolidColorBrush(colour);

    public static Color Faded(this Color colour, double opacity) => new((byte)(255 * Math.Clamp(opacity, 0, 1)), colour.R, colour.G, colour.B);

    public static Color Toward(this Color from, Color to, double share)
    {
        byte Mix(byte start, byte end) => (byte)Math.Round(double.Lerp(start, end, Math.Clamp(share, 0, 1)));
        return Color.FromRgb(Mix(from.R, to.R), Mix(from.G, to.G), Mix(from.B, to.B));
    }

    /// <summary>A ramp that only ever grows lighter, for a level from 0 to 1.</summary>
    public static Color Heat(double level)
    {
        double position = Math.Clamp(level, 0, 1) * (HeatStops.Length - 1);
        int below = Math.Min((int)position, HeatStops.Length - 2);
        return HeatStops[below].Toward(HeatStops[below + 1], position - below);
    }
}
