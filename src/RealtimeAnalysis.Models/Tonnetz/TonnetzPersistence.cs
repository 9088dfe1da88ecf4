using System.Numerics;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Tonnetz;

/// <summary>The persistent homology of the Tonnetz torus, deformed by a height on each pitch class (Bergomi, Baratè and Di Fabio, 2016).</summary>
/// <remarks>Any thread. Nothing here allocates.</remarks>
/// <example>
/// <code>
/// TonnetzDiagrams major = TonnetzPersistence.Compute([1, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0]);
/// TonnetzDiagrams cluster = TonnetzPersistence.Compute([1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
/// double distance = BottleneckDistance.Between(major[1], cluster[1]);
/// </code>
/// </example>
public static class TonnetzPersistence
{
    private const int Vertices = 12;

    // Pitch class 0's neighbours: a minor third, a major third and a fifth, up and down.
    private const int NeighboursOfC = (1 << 3) | (1 << 4) | (1 << 5) | (1 << 7) | (1 << 8) | (1 << 9);

    /// <summary>The neighbours in their order round the vertex: each two in a row make a triad with it.</summary>
    private static ReadOnlySpan<byte> Link => [4, 7, 3, 8, 5, 9];

    /// <summary>The diagrams of the filtration in which an edge or triad enters at its highest vertex. Allocates nothing.</summary>
    /// <param name="heights">Twelve finite heights, C first.</param>
    public static TonnetzDiagrams Compute(ReadOnlySpan<double> heights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(heights.Length, Vertices, nameof(heights));
        Twelve<int> rising = Sort(heights);
        Twelve<int> falling = rising;
        ((Span<int>)falling).Reverse();

        // On a closed surface the loops that die are the pieces that join when sweeping from the top,
        // and the saddles that neither sweep uses open the two loops that last. No matrix is needed.
        TonnetzDiagrams diagrams = default;
        Twelve<int> saddles = CountSaddles(rising);
        Sweep(heights, rising, degree: 0, saddles, ref diagrams);
        Sweep(heights, falling, degree: 1, saddles, ref diagrams);
        for (int vertex = 0; vertex < Vertices; vertex++)
        {
            for (int left = saddles[vertex]; left > 0; left--)
            {
                diagrams.Add(1, heights[vertex], double.PositiveInfinity);
            }
        }

        diagrams.Add(0, heights[rising[0]], double.PositiveInfinity);
        diagrams.Add(2, heights[falling[0]], double.PositiveInfinity);
        return diagrams;
    }

    private static Twelve<int> Sort(ReadOnlySpan<double> heights)
    {
        Twelve<int> order = default;
        for (int vertex = 0; vertex < Vertices; vertex++)
        {
            double height = heights[vertex];
            int rank = 0;
            for (int other = 0; other < vertex; other++)
            {
                rank += heights[other] <= height ? 1 : 0;
            }

            for (int other = vertex + 1; other < Vertices; other++)
            {
                rank += heights[other] < height ? 1 : 0;
            }

            order[rank] = vertex;
        }

        return order;
    }

    /// <summary>A vertex whose lower neighbours lie in n separate arcs is n - 1 saddles.</summary>
    private static Twelve<int> CountSaddles(ReadOnlySpan<int> rising)
    {
        Twelve<int> saddles = default;
        int below = 0;
        foreach (int vertex in rising)
        {
            int relative = Rotate(below, Vertices - vertex), ring = 0;
            foreach (byte step in Link)
            {
                ring = (ring << 1) | ((relative >> step) & 1);
            }

            int arcs = BitOperations.PopCount((uint)(ring & ~((ring << 1) | (ring >> 5))));
            saddles[vertex] = Math.Max(0, arcs - 1);
            below |= 1 << vertex;
        }

        return saddles;
    }

    /// <summary>Grows pieces vertex by vertex. When two meet, the younger ends and uses up a saddle.</summary>
    private static void Sweep(ReadOnlySpan<double> heights, ReadOnlySpan<int> order, int degree, Span<int> saddles, ref TonnetzDiagrams diagrams)
    {
        InlineArray4<int> members = default, founders = default;
        int pieces = 0;
        foreach (int vertex in order)
        {
            int neighbours = Rotate(NeighboursOfC, vertex), eldest = -1;
            for (int piece = 0; piece < pieces; piece++)
            {
                if ((members[piece] & neighbours) == 0)
                {
                    continue;
                }

                if (eldest < 0)
                {
                    eldest = piece;
                    continue;
                }

                double founded = heights[founders[piece]], joined = heights[vertex];
                diagrams.Add(degree, Math.Min(founded, joined), Math.Max(founded, joined));
                saddles[vertex]--;
                members[eldest] |= members[piece];
                members[piece] = 0;
            }

            if (eldest < 0)
            {
                eldest = pieces++;
                founders[eldest] = vertex;
            }

            members[eldest] |= 1 << vertex;
        }
    }

    private static int Rotate(int pitchClasses, int semitones) => ((pitchClasses << semitones) | (pitchClasses >> (Vertices - semitones))) & 0xFFF;
}
