using System.Runtime.InteropServices;
using RealtimeAnalysis.Models.Morphology;

namespace RealtimeAnalysis.Models.Contour;

/// <summary>The transitions between successive chords. They repeat, so each step is held as the number of a distinct one.</summary>
internal sealed class ChordContour
{
    private const int LongestPattern = 32;

    private readonly Transition[] distinct;
    private readonly int[] steps;
    private byte[]?[]? distances;

    /// <param name="chords">Each holds distinct keys in rising order.</param>
    public ChordContour(IReadOnlyList<int[]> chords)
    {
        Transition[] transitions = [.. chords.Zip(chords.Skip(1), (previous, next) => Transition.Between(previous, next))];
        steps = Number(transitions);
        distinct = [.. transitions.Distinct()];
    }

    public int Length => steps.Length;

    public Transition this[int step] => distinct[steps[step]];

    /// <summary>A cell of the self-similarity matrix. Each pair of distinct transitions is computed once.</summary>
    public int Distance(int stepA, int stepB)
    {
        int low = Math.Min(steps[stepA], steps[stepB]), high = Math.Max(steps[stepA], steps[stepB]);
        if (low == high)
        {
            return 0;
        }

        ref byte known = ref ((distances ??= new byte[distinct.Length][])[high] ??= new byte[high])[low];
        return known != 0 ? known : known = (byte)Transition.Distance(distinct[low], distinct[high]);
    }

    /// <summary>
    /// The self-similarity matrix opened by a square, with every level above 0 given as 1. An opening commutes
    /// with that threshold, and only equal transitions are at distance 0, so no distance need be computed.
    /// </summary>
    public GreyImage Opened(int side)
    {
        GreyImage matrix = new(Length, Length);
        for (int y = 0; y < Length; y++)
        {
            Span<byte> row = matrix.Row(y);
            for (int x = 0, step = steps[y]; x < row.Length; x++)
            {
                row[x] = (byte)(steps[x] == step ? 0 : 1);
            }
        }

        matrix.OpenBySquare(side);
        return matrix;
    }

    /// <summary>The run of 2 to 32 steps whose repeats, not overlapping, cover the most. Its length is 0 if nothing repeats.</summary>
    public (int Start, int Length, int Count) MostFrequentPattern()
    {
        (int Start, int Length, int Count) best = default;
        int[] runs = steps;
        for (int length = 2, mostCovered = 0; length <= Math.Min(LongestPattern, Length / 2); length++)
        {
            runs = Number(runs.Zip(steps.Skip(length - 1)));
            int[] counts = new int[runs.Length], freeFrom = new int[runs.Length];
            for (int at = 0; at < runs.Length; at++)
            {
                if (at >= freeFrom[runs[at]])
                {
                    counts[runs[at]]++;
                    freeFrom[runs[at]] = at + length;
                }
            }

            // The rotations of a figure occur about equally often; the one heard first is the figure.
            int most = counts.Max(), start = Array.FindIndex(runs, run => counts[run] >= 0.95 * most);

            // A last repeat that the end cuts short counts too, or a short piece would favour a figure less its last step.
            ReadOnlySpan<int> rest = steps.AsSpan(freeFrom[runs[start]]);
            int covered = ((most - 1) * length) + (most > 1 && steps.AsSpan(start, length).StartsWith(rest) ? rest.Length : 0);
            if (covered > mostCovered)
            {
                (best, mostCovered) = ((start, length, counts[runs[start]]), covered);
            }
        }

        return best;
    }

    // Equal items get equal numbers, from 0 in order of first appearance.
    private static int[] Number<T>(IEnumerable<T> items)
        where T : notnull
    {
        Dictionary<T, int> numbers = [];
        return [.. items.Select(item =>
        {
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, item, out bool isKnown);
            return isKnown ? number : number = numbers.Count - 1;
        })];
    }
}
