namespace RealtimeAnalysis.Models.Morphology;

/// <summary>A place in a structuring element, counted from its origin.</summary>
internal readonly record struct Offset(int X, int Y);

/// <summary>The operators of mathematical morphology, by flat structuring elements. They serve binary and grey images alike.</summary>
internal static class Operators
{
    public static GreyImage Erode(GreyImage image, Offset[] element) => image.Map((x, y) =>
    {
        int least = 255;
        for (int at = 0; at < element.Length && least > 0; at++)
        {
            least = Math.Min(least, image.LevelAt(x + element[at].X, y + element[at].Y));
        }

        return least;
    });

    public static GreyImage Dilate(GreyImage image, Offset[] element) => image.Map((x, y) => Most(image, element, x, y, direction: -1));

    /// <summary>What the element fits into.</summary>
    public static GreyImage Open(GreyImage image, Offset[] element) => Dilate(Erode(image, element), element);

    /// <summary>The image, with the gaps filled that the element does not fit into. Nothing is lost at the edges.</summary>
    public static GreyImage Close(GreyImage image, Offset[] element)
    {
        int marginX = element.Max(offset => Math.Abs(offset.X)), marginY = element.Max(offset => Math.Abs(offset.Y));
        GreyImage framed = new GreyImage(image.Width + (2 * marginX), image.Height + (2 * marginY)).Map((x, y) => image.LevelAt(x - marginX, y - marginY));
        GreyImage closed = Erode(Dilate(framed, element), element);
        return image.Map((x, y) => closed[x + marginX, y + marginY]);
    }

    /// <summary>By how much the lowest level under the foreground exceeds the highest under the background.</summary>
    public static GreyImage HitOrMiss(GreyImage image, Offset[] foreground, Offset[] background)
    {
        GreyImage hits = Erode(image, foreground);
        return hits.Map((x, y) => hits[x, y] == 0 ? 0 : hits[x, y] - Most(image, background, x, y, direction: 1));
    }

    /// <summary>Less its opening, an image is its top-hat; less its hit-or-miss, it is thinned.</summary>
    public static GreyImage Subtract(GreyImage image, GreyImage part) => image.Map((x, y) => image[x, y] - part[x, y]);

    /// <summary>With its hit-or-miss, an image is thickened.</summary>
    public static GreyImage Union(GreyImage a, GreyImage b) => a.Map((x, y) => Math.Max(a[x, y], b[x, y]));

    public static GreyImage Intersection(GreyImage a, GreyImage b) => a.Map((x, y) => Math.Min(a[x, y], b[x, y]));

    /// <summary>Of a square image, the zeros that can be reached from its diagonal through zeros, as 255. In place, since it may be huge.</summary>
    public static GreyImage FloodFromDiagonal(GreyImage image)
    {
        const byte Flooded = 255;
        image.Levels.AsSpan().Replace(Flooded, (byte)1);
        Stack<(int X, int Y)> seeds = new(Enumerable.Range(0, image.Width).Select(at => (at, at)));
        while (seeds.TryPop(out (int X, int Y) seed))
        {
            Span<byte> row = image.Row(seed.Y);
            if (row[seed.X] != 0)
            {
                continue;
            }

            int start = row[..seed.X].LastIndexOfAnyExcept((byte)0) + 1, after = row[seed.X..].IndexOfAnyExcept((byte)0);
            int end = after < 0 ? row.Length : seed.X + after;
            row[start..end].Fill(Flooded);
            for (int y = seed.Y == 0 ? 1 : seed.Y - 1; y <= seed.Y + 1 && y < image.Height; y += 2)
            {
                for (int x = start; x < end; x++)
                {
                    if (image[x, y] == 0 && (x == start || image[x - 1, y] != 0))
                    {
                        seeds.Push((x, y));
                    }
                }
            }
        }

        foreach (ref byte level in image.Levels.AsSpan())
        {
            level = level == Flooded ? Flooded : default;
        }

        return image;
    }

    private static int Most(GreyImage image, Offset[] element, int x, int y, int direction)
    {
        int most = 0;
        foreach (Offset offset in element)
        {
            most = Math.Max(most, image.LevelAt(x + (direction * offset.X), y + (direction * offset.Y)));
        }

        return most;
    }
}
