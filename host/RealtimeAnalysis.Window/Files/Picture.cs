using Avalonia;
using Avalonia.Controls;
using Avalonia.Media.Imaging;

namespace RealtimeAnalysis.Window.Files;

internal static class Picture
{
    /// <summary>What a control shows, as a PNG file.</summary>
    /// <param name="scale">Pixels to each of the control's units.</param>
    public static byte[] Of(Control control, double scale = 1)
    {
        using var bitmap = new RenderTargetBitmap(PixelSize.FromSize(control.Bounds.Size, scale), new Vector(96 * scale, 96 * scale));
        using var png = new MemoryStream();
        bitmap.Render(control);
        bitmap.Save(png, PngBitmapEncoderOptions.Default);
        return png.ToArray();
    }
}
