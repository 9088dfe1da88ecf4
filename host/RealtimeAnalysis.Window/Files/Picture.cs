using Avalonia;
using Avalonia.Controls;
using Avalonia.Media.Imaging;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Window.Files;

internal static class Picture
{
    /// <summary>What a control shows, as a PNG file.</summary>
    /// <param name="scale">Pixels to each of the control's units.</param>
    public static byte[] Of(Control control, double scale = 1)
    {
        using var bitmap = new RenderTargetBitmap(PixelSize.FromSize(control.Bounds.Size, scale), new Vector(96 * scale, 96 * scale));
        using var png = new MemoryStream();
        using var backed = new RenderTargetBitmap(bitmap.PixelSize);
        bitmap.Render(control);
        using (var context = backed.CreateDrawingContext())
        {
            var all = new Rect(bitmap.PixelSize.ToSize(1));
            context.FillRectangle(Palette.Backdrop.Brush(), all);
            context.DrawImage(bitmap, all, all);
        }

        backed.Save(png, PngBitmapEncoderOptions.Default);
        return png.ToArray();
    }
}
