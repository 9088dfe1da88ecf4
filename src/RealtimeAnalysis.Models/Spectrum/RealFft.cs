using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>
/// The windowed transform of real samples. Pairs of samples become complex numbers; a radix-8 pass leaves
/// eight independent transforms, one in each vector lane; Stockham radix-4 passes finish those without shuffling.
/// </summary>
internal sealed unsafe class RealFft
{
    // Offsets the two work buffers, so that a pass's reads and writes do not meet in the same cache sets.
    private const int StaggerBlocks = 9;

    private readonly ComplexLanes* front;
    private readonly ComplexLanes* back;

    public RealFft(int largestSize, NativeArena arena)
    {
        int blocks = (largestSize / 2 / ComplexLanes.Count) + StaggerBlocks;
        front = arena.Allocate<ComplexLanes>(2 * blocks);
        back = front + blocks;
        Re = arena.Allocate<float>((largestSize / 2) + ComplexLanes.Count);
        Im = arena.Allocate<float>((largestSize / 2) + ComplexLanes.Count);
    }

    /// <summary>Bins 0 to size / 2 of the last transform.</summary>
    public float* Re { get; }

    public float* Im { get; }

    public void Transform(FftPlan plan, float* samples)
    {
        int blocks = plan.Size / 2 / ComplexLanes.Count;
        ComplexLanes* from = front, to = back;
        FirstPass(plan, samples, from, blocks / 8);

        int length = blocks, stride = 1;
        for (; length > 4; length /= 4, stride *= 4)
        {
            MiddlePass(from, to, plan.Roots, length / 4, stride);
            ComplexLanes* written = to;
            to = from;
            from = written;
        }

        LastPass(from, length, stride);
        Unpack(plan.UnpackTwiddles, from, blocks, Re, Im);
    }

    private static void FirstPass(FftPlan plan, float* samples, ComplexLanes* to, int columns)
    {
        nint row = 16 * columns;
        float* window = plan.Window;
        ComplexLanes* twiddles = plan.FirstPassTwiddles;
        Floats rootHalf = Vector256.Create(0.70710678f);
        for (int column = 0; column < columns; column++, samples += 16, window += 16, twiddles += 8, to += 8)
        {
            (ComplexLanes e0, ComplexLanes e1, ComplexLanes e2, ComplexLanes e3) = Butterfly(
                Load(samples, window, 0), Load(samples, window, 2 * row), Load(samples, window, 4 * row), Load(samples, window, 6 * row));
            (ComplexLanes o0, ComplexLanes o1, ComplexLanes o2, ComplexLanes o3) = Butterfly(
                Load(samples, window, row), Load(samples, window, 3 * row), Load(samples, window, 5 * row), Load(samples, window, 7 * row));
            o1 = new ComplexLanes((o1.Re + o1.Im) * rootHalf, (o1.Im - o1.Re) * rootHalf);
            o3 = new ComplexLanes((o3.Re + o3.Im) * rootHalf, (o3.Im - o3.Re) * rootHalf);
            StoreTransposed((float*)to, e0 + o0, (e1 + o1) * twiddles[1], e2.MinusITimes(o2) * twiddles[2], e3.MinusITimes(o3) * twiddles[3]);
            StoreTransposed((float*)to + 4, (e0 - o0) * twiddles[4], (e1 - o1) * twiddles[5], e2.PlusITimes(o2) * twiddles[6], e3.PlusITimes(o3) * twiddles[7]);
        }
    }

    private static void MiddlePass(ComplexLanes* from, ComplexLanes* to, Vector2* roots, nint groups, nint stride)
    {
        nint quarter = groups * stride;
        for (nint turn = 0; turn < quarter; turn += stride, to += 3 * stride)
        {
            ComplexLanes w1 = Spread(roots + turn), w2 = Spread(roots + (2 * turn)), w3 = Spread(roots + (3 * turn));
            for (ComplexLanes* end = from + stride; from < end; from++, to++)
            {
                (ComplexLanes y0, ComplexLanes y1, ComplexLanes y2, ComplexLanes y3) = Butterfly(*from, from[quarter], from[2 * quarter], from[3 * quarter]);
                *to = y0;
                to[stride] = y1 * w1;
                to[2 * stride] = y2 * w2;
                to[3 * stride] = y3 * w3;
            }
        }
    }

    private static void LastPass(ComplexLanes* data, int radix, nint stride)
    {
        for (ComplexLanes* end = data + stride; data < end; data++)
        {
            if (radix == 2)
            {
                (*data, data[stride]) = (*data + data[stride], *data - data[stride]);
            }
            else
            {
                (*data, data[stride], data[2 * stride], data[3 * stride]) = Butterfly(*data, data[stride], data[2 * stride], data[3 * stride]);
            }
        }
    }

    /// <summary>Separates the spectra of the even and odd samples, and joins them into bins k and size / 2 - k.</summary>
    private static void Unpack(ComplexLanes* twiddles, ComplexLanes* packed, nint blocks, float* re, float* im)
    {
        packed[blocks] = packed[0];
        for (nint block = 0; block <= blocks / 2; block++)
        {
            ComplexLanes low = packed[block];
            ComplexLanes* high = packed + blocks - block;
            Floats mirrorRe = Mirror(high->Re, high[-1].Re), mirrorIm = Mirror(high->Im, high[-1].Im);
            ComplexLanes even = new(low.Re + mirrorRe, low.Im - mirrorIm);
            ComplexLanes odd = new ComplexLanes(low.Im + mirrorIm, mirrorRe - low.Re) * twiddles[block];
            nint mirrored = (8 * (blocks - block)) - 7;
            (even.Re + odd.Re).Store(re + (8 * block));
            (even.Im + odd.Im).Store(im + (8 * block));
            Reverse(even.Re - odd.Re).Store(re + mirrored);
            Reverse(odd.Im - even.Im).Store(im + mirrored);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ComplexLanes, ComplexLanes, ComplexLanes, ComplexLanes) Butterfly(ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        ComplexLanes sumAc = a + c, differenceAc = a - c, sumBd = b + d, differenceBd = b - d;
        return (sumAc + sumBd, differenceAc.MinusITimes(differenceBd), sumAc - sumBd, differenceAc.PlusITimes(differenceBd));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Load(float* samples, float* window, nint at)
    {
        Floats first = Vector256.Load(samples + at) * Vector256.Load(window + at);
        Floats second = Vector256.Load(samples + at + 8) * Vector256.Load(window + at + 8);
        return new ComplexLanes(Lanes.Evens(first, second), Lanes.Odds(first, second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTransposed(float* to, ComplexLanes a, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        StoreTransposed(to, a.Re, b.Re, c.Re, d.Re);
        StoreTransposed(to + 8, a.Im, b.Im, c.Im, d.Im);
    }

    /// <summary>Lane n of the four vectors goes to the block that <see cref="Lanes.PairOrder"/> names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTransposed(float* to, Floats a, Floats b, Floats c, Floats d)
    {
        const int Block = 16;
        (Floats lane0, Floats lane1, Floats lane2, Floats lane3) = Lanes.TransposeHalves(a, b, c, d);
        lane0.GetLower().Store(to);
        lane1.GetLower().Store(to + Block);
        lane0.GetUpper().Store(to + (2 * Block));
        lane1.GetUpper().Store(to + (3 * Block));
        lane2.GetLower().Store(to + (4 * Block));
        lane3.GetLower().Store(to + (5 * Block));
        lane2.GetUpper().Store(to + (6 * Block));
        lane3.GetUpper().Store(to + (7 * Block));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Spread(Vector2* root) => new(Vector256.Create(root->X), Vector256.Create(root->Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Reverse(Floats x) => Vector256.Shuffle(x, Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0));

    /// <summary>Eight values counting down from the first lane of <paramref name="block"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Mirror(Floats block, Floats blockBefore) => Vector256.Shuffle(
        Vector256.ConditionalSelect(Vector256.Create(-1, 0, 0, 0, 0, 0, 0, 0).AsSingle(), block, blockBefore),
        Vector256.Create(0, 7, 6, 5, 4, 3, 2, 1));
}
