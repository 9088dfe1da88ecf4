using System.Numerics;

namespace RealtimeAnalysis.Models.Morphology;

/// <summary>A grid of levels from 0 to 255. One that holds only 0 and one other level is a binary image.</summary>
internal sealed class GreyImage(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public byte[] Levels { get; } = new byte[checked(width * height)];

    public ref byte this[int x, int y] => ref Levels[(y * width) + x];

    public Span<byte> Row(int y) => Levels.AsSpan(y * width, width);

    /// <summary>0 beyond the edges.</summary>
    public int LevelAt(int x, int y) => (uint)x < (uint)width && (uint)y < (uint)height ? this[x, y] : 0;

    /// <summary>An image of the same size, with each level given by its place and clamped.</summary>
    public GreyImage Map(Func<int, int, int> level)
    {
        GreyImage result = new(width, height);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                result[x, y] = (byte)Math.Clamp(level(x, y), 0, 255);
            }
        }

        return result;
    }

    /// <summary>Opens in place by a square, in time that grows with the logarithm of its side. The square may overhang the right and bottom edges.</summary>
    public void OpenBySquare(int side)
    {
        Sweep(side, isErosion: true);
        Sweep(side, isErosion: false);
    }

    /// <summary>Closes in place by a square.</summary>
    public void CloseBySquare(int side)
    {
        Sweep(side, isErosion: false);
        Sweep(side, isErosion: true);
    }

    // Each place of the earlier span takes the lesser of the two, in an order that reads nothing already written.
    private static void Erode(Span<byte> earlier, ReadOnlySpan<byte> later)
    {
        int at = 0;
        for (; at + Vector<byte>.Count <= earlier.Length; at += Vector<byte>.Count)
        {
            Vector.Min(new Vector<byte>(earlier[at..]), new Vector<byte>(later[at..])).CopyTo(earlier[at..]);
        }

        for (; at < earlier.Length; at++)
        {
            earlier[at] = Math.Min(earlier[at], later[at]);
        }
    }

    // Erosion looks forward and dilation backward, which makes them adjoint. Dilation is thus erosion of the image turned and inverted.
    private void Sweep(int side, bool isErosion)
    {
        TurnAndInvertIf(!isErosion);
        for (int covered = 1; covered < side; covered *= 2)
        {
            int step = Math.Min(covered, side - covered);
            for (int y = 0; y < height && step < width; y++)
            {
                Erode(Row(y)[..^step], Row(y)[step..]);
            }

            if (step < height)
            {
                Erode(Levels.AsSpan(..^(step * width)), Levels.AsSpan(step * width));
            }
        }

        TurnAndInvertIf(!isErosion);
    }

    private void TurnAndInvertIf(bool isWanted)
    {
        if (!isWanted)
        {
            return;
        }

        Span<byte> rest = Levels;
        rest.Reverse();
        for (; rest.Length >= Vector<byte>.Count; rest = rest[Vector<byte>.Count..])
        {
            (~new Vector<byte>(rest)).CopyTo(rest);
        }

        foreach (ref byte level in rest)
        {
            level = (byte)~level;
        }
    }
}
