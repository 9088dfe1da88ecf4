using System.Buffers.Binary;
using Avalonia.Media;
using SkiaSharp;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A window's pixels, as the X server has them.</summary>
internal sealed class Screenshot
{
    private readonly byte[] pixels;
    private readonly int width, height;

    public Screenshot(Studio studio, string window)
    {
        string path = studio.PathOf("window.xwd");
        studio.Run("xwd", "-silent", "-id", window, "-out", path).Succeeded();
        byte[] file = File.ReadAllBytes(path);
        (width, height) = (BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(16)),
            BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(20)));
        pixels = file[^(4 * width * height)..];
    }

    /// <summary>The places of the pixels of exactly this colour.</summary>
    public HashSet<int> Find(Color colour) =>
        [.. Enumerable.Range(0, width * height)
            .Where(at => pixels.AsSpan(4 * at, 3).SequenceEqual([colour.B, colour.G, colour.R]))];

    /// <summary>In artifacts/screenshots, for a person to look at.</summary>
    public void Keep(string name)
    {
        byte[] opaque = [.. pixels.Select((level, at) => at % 4 == 3 ? byte.MaxValue : level)];
        using var image = SKImage.FromPixelCopy(new SKImageInfo(width, height, SKColorType.Bgra8888), opaque);
        using SKData png = image.Encode();
        string folder = Directory.CreateDirectory(Repository.PathOf("artifacts/screenshots")).FullName;
        File.WriteAllBytes(Path.Combine(folder, name), png.ToArray());
    }
}
