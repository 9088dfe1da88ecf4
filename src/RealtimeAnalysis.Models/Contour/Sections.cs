using System.Numerics;
using RealtimeAnalysis.Models.Morphology;

namespace RealtimeAnalysis.Models.Contour;

/// <summary>Finds sections in a self-similarity matrix that has been opened by a square.</summary>
internal static class Sections
{
    // The opened matrix is smooth, so this many of its columns describe a row.
    private const int MostColumns = 2048;

    /// <summary>The paper's blocks: the zeros that join the diagonal, with their holes closed. They take the place of the opened matrix.</summary>
    public static GreyImage Blocks(GreyImage opened, int side)
    {
        GreyImage blocks = Operators.FloodFromDiagonal(opened);
        blocks.CloseBySquare(2 * side);
        return blocks;
    }

    /// <summary>The boundaries for each side of the square. A larger opening absorbs a smaller, so one matrix serves them all.</summary>
    public static Dictionary<int, List<int>> AtScales(ChordContour contour, int[] sides, Action<double> progress)
    {
        GreyImage matrix = contour.Opened(1);
        Dictionary<int, List<int>> cuts = [];
        foreach (int side in sides.Order())
        {
            matrix.OpenBySquare(side);
            cuts[side] = Boundaries(matrix, side, done => progress((cuts.Count + done) / sides.Length));
        }

        return cuts;
    }

    /// <summary>
    /// The steps at which sections start, the first apart. A section is a run of rows that look alike: the cuts
    /// minimise the rows' squared distances from their section's mean, plus a price for each cut that grows with the square.
    /// Unlike the blocks' outlines, whole rows still tell sections apart when a flood leaks from one into the next.
    /// </summary>
    private static List<int> Boundaries(GreyImage opened, int side, Action<double> progress)
    {
        int count = opened.Height, shortest = 2 * side;
        (ulong[][] rows, double variance) = Pack(opened);
        double price = variance * side * side / 2;
        double[] best = new double[count + 1];
        long[] spread = new long[count];
        int[] lastCut = new int[count + 1];
        for (int end = 1; end <= count; end++)
        {
            progress((double)end * end / count / count);

            // spread[start] sums the distances between all pairs of rows from start to end.
            best[end] = double.PositiveInfinity;
            long toNewest = 0;
            for (int start = end - 1; start >= 0; start--)
            {
                spread[start] += toNewest += Hamming(rows[start], rows[end - 1]);
                double cost = best[start] + ((double)spread[start] / (end - start)) + price;
                if (end - start >= shortest && cost <= best[end])
                {
                    (best[end], lastCut[end]) = (cost, start);
                }
            }
        }

        List<int> cuts = [];
        for (int cut = lastCut[count]; cut > 0; cut = lastCut[cut])
        {
            cuts.Insert(0, cut);
        }

        return cuts;
    }

    private static (ulong[][] Rows, double Variance) Pack(GreyImage opened)
    {
        int columns = Math.Min(opened.Width, MostColumns);
        int[] sampled = [.. Enumerable.Range(0, columns).Select(column => column * opened.Width / columns)], ones = new int[columns];
        ulong[][] rows = new ulong[opened.Height][];
        for (int y = 0; y < rows.Length; y++)
        {
            ulong[] row = rows[y] = new ulong[(columns + 63) / 64];
            for (int column = 0; column < columns; column++)
            {
                byte level = opened[sampled[column], y];
                row[column / 64] |= (ulong)level << column;
                ones[column] += level;
            }
        }

        return (rows, ones.Sum(one => (double)one * (rows.Length - one) / rows.Length / rows.Length));
    }

    private static int Hamming(ulong[] a, ulong[] b)
    {
        int distance = 0;
        for (int word = 0; word < a.Length; word++)
        {
            distance += BitOperations.PopCount(a[word] ^ b[word]);
        }

        return distance;
    }
}
