using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>
/// Finds the damped sinusoids in eight peaks at once, a peak to a lane, by Roy and Kailath's ESPRIT. A sinusoid multiplies a bin by the
/// same complex number, its pole, from each frame to the next. So all runs of six frames lie in a space with a dimension for each
/// sinusoid, and the poles are the eigenvalues of the matrix that moves that space on by a frame. The space is peeled off the runs'
/// covariance a dimension at a time, and noise may get a pole too, which its small amplitude gives away later.
/// Every loop has a fixed length.
/// </summary>
internal sealed unsafe class PoleFinder(NativeArena arena)
{
    /// <summary>A peak that holds more fits badly, and counts as one partial.</summary>
    public const int MostPoles = 3;

    private const int Rows = 6;
    private const int Runs = SpectrumHistory.Frames - Rows + 1;

    // A dimension with less of the covariance than this is lost in single precision's rounding.
    private const float LeastShare = 5e-7f;

    private readonly ComplexLanes* covariance = arena.Allocate<ComplexLanes>(Rows * Rows);
    private readonly ComplexLanes* basis = arena.Allocate<ComplexLanes>(MostPoles * Rows);
    private readonly ComplexLanes* products = arena.Allocate<ComplexLanes>(SpectrumHistory.Frames);

    public ComplexLanes* Poles { get; } = arena.Allocate<ComplexLanes>(MostPoles);

    /// <summary>For each pole, a mask of the peaks that have it.</summary>
    public Floats* Present { get; } = arena.Allocate<Floats>(MostPoles);

    /// <summary>The most poles that any of the peaks has.</summary>
    public int Count { get; private set; }

    public void Find(PeakSeries series)
    {
        Correlate(series);
        Floats present = Floats.AllBitsSet;
        for (Count = 0; Count < MostPoles; Count++)
        {
            Floats share = Peel(Count, Count == 0 ? Rows / 2 : Count == 1 ? 0 : Rows - 1);
            present = Count == 0 ? present : present & Vector256.GreaterThan(share, Vector256.Create(LeastShare));
            if (present.ExtractMostSignificantBits() == 0)
            {
                break;
            }

            Present[Count] = present;
            Orthonormalise(Count, present);
        }

        Solve();
    }

    /// <summary>Fills the covariance, scaled to a trace of 1.</summary>
    private void Correlate(PeakSeries series)
    {
        const int Frames = SpectrumHistory.Frames;
        Floats trace = Vector256.Create(1e-25f), scale = Floats.One;
        ComplexLanes* values = series.Values, product = products, matrix = covariance;
        nint count = series.Count;
        for (int lag = 0; lag < Rows; lag++)
        {
            for (nint frame = 0; frame < Frames - lag; frame++)
            {
                ComplexLanes sum = default;
                ComplexLanes* early = values + (frame * count), late = early + (lag * count);
                for (ComplexLanes* end = early + count; early < end; early += 3, late += 3)
                {
                    sum += default(ComplexLanes).PlusOverlap(late[0], early[0]).PlusOverlap(late[1], early[1]).PlusOverlap(late[2], early[2]);
                }

                product[frame] = sum;
            }

            if (lag == 0)
            {
                for (int frame = 0; frame < Frames; frame++)
                {
                    trace += product[frame].Re * Math.Min(Math.Min(frame + 1, Frames - frame), Math.Min(Rows, Runs));
                }

                scale = Floats.One / trace;
            }

            // Down a diagonal, the sum over the runs gains one product and loses one.
            ComplexLanes running = default;
            for (int frame = 0; frame < Runs - 1; frame++)
            {
                running += product[frame];
            }

            for (int column = 0; column + lag < Rows; column++)
            {
                running += product[column + Runs - 1];
                ComplexLanes entry = running * scale;
                matrix[(column * Rows) + column + lag] = entry.Conjugate;
                matrix[((column + lag) * Rows) + column] = entry;
                running -= product[column];
            }
        }
    }

    /// <summary>
    /// Takes the strongest direction out of the covariance, and returns its share of the trace. One step of power iteration from a
    /// column finds it, and Wedderburn's reduction removes a whole dimension even where that step has not converged.
    /// </summary>
    private Floats Peel(int dimension, int startColumn)
    {
        ComplexLanes* matrix = covariance, start = products, direction = basis + (dimension * Rows);
        Floats size = Vector256.Create(1e-24f), along = Floats.Zero, power = Floats.Zero;
        for (int row = 0; row < Rows; row++)
        {
            size += matrix[(row * Rows) + startColumn].Power;
        }

        size = Floats.One / Vector256.Sqrt(size);
        for (int row = 0; row < Rows; row++)
        {
            start[row] = matrix[(row * Rows) + startColumn] * size;
        }

        for (int row = 0; row < Rows; row++)
        {
            ComplexLanes* line = matrix + (row * Rows);
            ComplexLanes sum = (line[0] * start[0]).PlusProduct(line[1], start[1]).PlusProduct(line[2], start[2])
                + (line[3] * start[3]).PlusProduct(line[4], start[4]).PlusProduct(line[5], start[5]);
            direction[row] = sum;
            along += Vector256.MultiplyAddEstimate(sum.Re, start[row].Re, sum.Im * start[row].Im);
            power += sum.Power;
        }

        // Once rounding is all that is left, the matrix need not be positive.
        Floats inverse = (Floats.One / Vector256.MaxNative(along, Vector256.Create(1e-8f))) & Vector256.GreaterThan(along, Vector256.Create(1e-8f));
        for (int row = 0; row < Rows && dimension < MostPoles - 1; row++)
        {
            ComplexLanes scaled = direction[row] * inverse;
            for (int column = 0; column <= row; column++)
            {
                ComplexLanes entry = matrix[(row * Rows) + column].MinusOverlap(scaled, direction[column]);
                matrix[(column * Rows) + row] = entry.Conjugate;
                matrix[(row * Rows) + column] = entry;
            }
        }

        return power * inverse;
    }

    /// <summary>Gram-Schmidt on all rows but the last, which turns the least squares of the shift into plain inner products.</summary>
    private void Orthonormalise(int dimension, Floats present)
    {
        ComplexLanes* direction = basis + (dimension * Rows);
        for (ComplexLanes* earlier = basis; earlier < direction; earlier += Rows)
        {
            ComplexLanes overlap = Overlap(direction, earlier);
            for (int row = 0; row < Rows; row++)
            {
                direction[row] = direction[row].MinusProduct(overlap, earlier[row]);
            }
        }

        Floats scale = (Floats.One / Vector256.Sqrt(Overlap(direction, direction).Re + Vector256.Create(1e-24f))) & present;
        for (int row = 0; row < Rows; row++)
        {
            direction[row] *= scale;
        }
    }

    /// <summary>The roots of the shift's characteristic polynomial. A dimension that a peak lacks gives a root of zero, and is put last.</summary>
    private void Solve()
    {
        ComplexLanes a = Shift(0, 0);
        if (Count == 1)
        {
            Poles[0] = a;
            return;
        }

        ComplexLanes b = Shift(0, 1), d = Shift(1, 0), e = Shift(1, 1);
        ComplexLanes sum = a + e, product = (a * e).MinusProduct(b, d);
        if (Count == 3)
        {
            ComplexLanes c = Shift(0, 2), f = Shift(1, 2), g = Shift(2, 0), h = Shift(2, 1), i = Shift(2, 2);
            ComplexLanes determinant = (product * i).PlusProduct(g, (b * f).MinusProduct(c, e)).PlusProduct(h, (c * d).MinusProduct(a, f));
            ComplexLanes minors = product.PlusProduct(sum, i).MinusProduct(c, g).MinusProduct(f, h);
            ComplexLanes root = CubicRoot(sum + i, minors, determinant, a) & Present[2];
            sum = sum + i - root;
            (product, Poles[2]) = (minors.MinusProduct(sum, root), root);
        }

        ComplexLanes half = sum * Vector256.Create(0.5f), apart = ((half * half) - product).RootTowards(half);
        Poles[0] = half + apart;
        Poles[1] = half - apart;
    }

    /// <summary>One root of z^3 - sum z^2 + minors z - determinant, by Laguerre's method.</summary>
    private static ComplexLanes CubicRoot(ComplexLanes sum, ComplexLanes minors, ComplexLanes determinant, ComplexLanes z)
    {
        Floats three = Vector256.Create(3f);
        for (int step = 0; step < 3; step++)
        {
            ComplexLanes first = z - sum, second = minors.PlusProduct(first, z), value = (second * z) - determinant;
            ComplexLanes slope = second.PlusProduct(first + z, z), halfCurve = first + z + z;
            ComplexLanes spread = (slope * slope).MinusProduct(value * three, halfCurve).RootTowards(slope);
            z -= (value * three).Over(slope + spread + spread);
            z &= Vector256.LessThan(z.Power, Vector256.Create(16f));
        }

        return z;
    }

    private ComplexLanes Shift(int row, int column) => Overlap(basis + (column * Rows) + 1, basis + (row * Rows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Overlap(ComplexLanes* a, ComplexLanes* b) =>
        default(ComplexLanes).PlusOverlap(a[0], b[0]).PlusOverlap(a[1], b[1]).PlusOverlap(a[2], b[2])
        + default(ComplexLanes).PlusOverlap(a[3], b[3]).PlusOverlap(a[4], b[4]);
}
