using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Models.Lattice;

/// <summary>A scale as a set of lattice points, held in place so that it can be handed to the audio thread.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[Experimental("RTA001")]
public struct LatticeSet
{
    /// <summary>Past this, <see cref="Add"/> refuses.</summary>
    public const int Capacity = 64;

    /// <summary>Of any prime, up or down.</summary>
    public const int LargestExponent = 24;

    private Slots slots;
    private int count;

    /// <summary>Takes the points that <see cref="Add"/> does not refuse.</summary>
    public LatticeSet(params ReadOnlySpan<LatticePoint> points)
    {
        foreach (LatticePoint point in points)
        {
            Add(point);
        }
    }

    /// <summary>In the order in which they were added.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<LatticePoint> Points => slots[..count];

    /// <summary>The paper's test: the set holds the tonic, stays within two fifths and a third of it, and hangs together by consonances.</summary>
    public readonly bool IsTonal
    {
        get
        {
            ulong reached = 0;
            for (int sweep = 0; sweep < count; sweep++)
            {
                for (int at = 0; at < count; at++)
                {
                    LatticePoint point = slots[at];
                    bool isNear = point.PrimeLimit <= 5 && Math.Abs(point.Three) <= 2 && Math.Abs(point.Five) <= 1;
                    reached |= isNear && (point == default || Touches(point, reached)) ? 1UL << at : 0;
                }
            }

            return count > 0 && (int)ulong.PopCount(reached) == count;
        }
    }

    /// <summary>Whether a point lies a diatonic semitone above a note of the triad, which is what makes an avoid note.</summary>
    public static bool IsAvoidNote(LatticePoint point, LatticePoint root, bool isMinor)
    {
        LatticePoint below = point - root - new LatticePoint(-1, -1);
        return below == default || below == new LatticePoint(1, 0) || below == (isMinor ? new LatticePoint(1, -1) : new LatticePoint(0, 1));
    }

    /// <summary>Whether the set has the point.</summary>
    public readonly bool Contains(LatticePoint point) => Points.Contains(point);

    /// <summary>False if the set is full, has the point already, or an exponent is past <see cref="LargestExponent"/>.</summary>
    public bool Add(LatticePoint point)
    {
        ReadOnlySpan<int> exponents = [point.Three, point.Five, point.Seven, point.Eleven, point.Thirteen];
        foreach (int exponent in exponents)
        {
            if (exponent is < -LargestExponent or > LargestExponent)
            {
                return false;
            }
        }

        if (count == Capacity || Contains(point))
        {
            return false;
        }

        slots[count++] = point;
        return true;
    }

    /// <summary>Does nothing if the set lacks the point.</summary>
    public void Remove(LatticePoint point)
    {
        int at = Points.IndexOf(point);
        if (at >= 0)
        {
            slots[(at + 1)..count].CopyTo(slots[at..]);
            slots[--count] = default;
        }
    }

    /// <summary>The nearest octave of a point to a pitch, both in cents above the tonic. An empty set leaves the pitch as it is.</summary>
    public readonly (LatticePoint Point, double Cents) Snap(double cents)
    {
        (LatticePoint Point, double Cents) nearest = (default, cents);
        double least = double.PositiveInfinity;
        foreach (LatticePoint point in Points)
        {
            double size = point.Cents, candidate = size + (1200 * Math.Round((cents - size) / 1200));
            if (Math.Abs(candidate - cents) < least)
            {
                (least, nearest) = (Math.Abs(candidate - cents), (point, candidate));
            }
        }

        return nearest;
    }

    /// <summary>The set with each point past the prime limit replaced by the limit's own interval of that size.</summary>
    public readonly LatticeSet Within(int primeLimit)
    {
        LatticeSet within = default;
        foreach (LatticePoint point in Points)
        {
            within.Add(point.PrimeLimit <= primeLimit ? point : JustIntervals.Of(point.Semitones, primeLimit));
        }

        return within;
    }

    private readonly bool Touches(LatticePoint point, ulong members)
    {
        for (int at = 0; at < count; at++)
        {
            LatticePoint step = point - slots[at];
            if (((members >> at) & 1) != 0 && (step.Three, step.Five) is (1, 0) or (-1, 0) or (0, 1) or (0, -1) or (1, -1) or (-1, 1))
            {
                return true;
            }
        }

        return false;
    }

    [InlineArray(Capacity)]
    private struct Slots
    {
        private LatticePoint first;
    }
}
