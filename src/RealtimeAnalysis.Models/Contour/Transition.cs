using System.Numerics;

namespace RealtimeAnalysis.Models.Contour;

/// <summary>
/// The contour from one chord to the next: the matrix of sign(next[column] - previous[row]) (Lascabettes, 2019).
/// A row is a run of -1, perhaps a 0, and a run of +1, so five bits hold it: twice the count of -1, plus 1 for a zero.
/// </summary>
internal readonly record struct Transition(int Rows, int Columns, ulong PackedRows)
{
    /// <summary>Of a larger chord, the lowest and the highest notes stand for it.</summary>
    public const int MostNotes = 12;

    public int this[int row, int column] => Math.Sign((2 * column) + 1 - RowCode(row));

    /// <summary>Each chord holds distinct keys in rising order.</summary>
    public static Transition Between(ReadOnlySpan<int> previous, ReadOnlySpan<int> next)
    {
        ReadOnlySpan<int> from = Outer(previous), to = Outer(next);
        ulong packed = 0;
        for (int row = 0; row < from.Length; row++)
        {
            int found = to.BinarySearch(from[row]);
            packed |= (ulong)(found >= 0 ? (2 * found) + 1 : 2 * ~found) << (5 * row);
        }

        return new Transition(from.Length, to.Length, packed);
    }

    /// <summary>The Hamming distance, least over the ways of dropping rows and columns to make the sizes agree, plus the number dropped.</summary>
    public static int Distance(Transition a, Transition b)
    {
        (Transition wide, Transition narrow) = a.Columns >= b.Columns ? (a, b) : (b, a);
        Span<int> wideRows = stackalloc int[wide.Rows], narrowRows = stackalloc int[narrow.Rows];
        narrow.KeepColumns(~0u, narrowRows);
        int least = int.MaxValue;
        for (uint kept = (1u << narrow.Columns) - 1; kept < 1u << wide.Columns && least > 0; kept = NextWithSameBitCount(kept))
        {
            wide.KeepColumns(kept, wideRows);
            least = Math.Min(least, wide.Rows >= narrow.Rows ? AlignRows(wideRows, narrowRows) : AlignRows(narrowRows, wideRows));
        }

        return least + Math.Abs(a.Rows - b.Rows) + Math.Abs(a.Columns - b.Columns);
    }

    private static ReadOnlySpan<int> Outer(ReadOnlySpan<int> chord) => chord.Length <= MostNotes ? chord : (int[])[.. chord[..(MostNotes / 2)], .. chord[^(MostNotes / 2)..]];

    private static uint NextWithSameBitCount(uint bits)
    {
        uint carried = bits + (bits & (0 - bits));
        return carried | ((bits ^ carried) >> (2 + BitOperations.TrailingZeroCount(bits)));
    }

    // The best choice of rows, in order, by dynamic programming over how many have been dropped.
    private static int AlignRows(ReadOnlySpan<int> more, ReadOnlySpan<int> fewer)
    {
        Span<int> costs = stackalloc int[more.Length - fewer.Length + 1];
        for (int row = 0; row < fewer.Length; row++)
        {
            for (int dropped = 0, least = int.MaxValue; dropped < costs.Length; dropped++)
            {
                int a = more[row + dropped], b = fewer[row];
                int differing = a == b ? 0 : ((Math.Max(a, b) + 1) / 2) - (Math.Min(a, b) / 2);
                costs[dropped] = least = Math.Min(least, costs[dropped] + differing);
            }
        }

        return costs[^1];
    }

    private int RowCode(int row) => (int)(PackedRows >> (5 * row)) & 31;

    private void KeepColumns(uint kept, Span<int> codes)
    {
        for (int row = 0; row < Rows; row++)
        {
            int code = RowCode(row), below = code / 2;
            codes[row] = (2 * BitOperations.PopCount(kept & ((1u << below) - 1))) + (code & (int)(kept >> below) & 1);
        }
    }
}
