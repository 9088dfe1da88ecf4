using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Models.Tonnetz;

/// <summary>The persistence diagrams of degrees 0, 1 and 2, held in place.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
public struct TonnetzDiagrams
{
    /// <summary>How many diagrams there are.</summary>
    public const int Degrees = 3;

    // No more than four vertices can be minima or maxima, so a diagram has at most five points.
    internal const int MostPoints = 6;

    private InlineArray3<Points> points;
    private InlineArray3<int> counts;

    /// <summary>The points of one degree, by birth and then by death. Points that die at birth are left out.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<PersistencePoint> this[int degree] => points[degree][..counts[degree]];

    /// <summary>Adds a point in its place, unless it dies at birth or the diagram is full.</summary>
    [Experimental("RTA001")]
    public void Add(int degree, double birth, double death)
    {
        if (death <= birth || counts[degree] == MostPoints)
        {
            return;
        }

        Span<PersistencePoint> diagram = points[degree];
        int at = counts[degree]++;
        for (; at > 0 && (diagram[at - 1].Birth > birth || (diagram[at - 1].Birth == birth && diagram[at - 1].Death > death)); at--)
        {
            diagram[at] = diagram[at - 1];
        }

        diagram[at] = new PersistencePoint(birth, death);
    }

    [InlineArray(MostPoints)]
    private struct Points
    {
        private PersistencePoint first;
    }
}
