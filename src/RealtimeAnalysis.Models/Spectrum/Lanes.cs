using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>Operations that are one AVX instruction each, with a portable form for other processors.</summary>
internal static unsafe class Lanes
{
    /// <summary>Where <see cref="Evens"/> and <see cref="Odds"/> put the n-th pair: putting them in order would cost an instruction.</summary>
    public static ReadOnlySpan<byte> PairOrder => [0, 1, 4, 5, 2, 3, 6, 7];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Evens(Floats a, Floats b) => Avx.IsSupported
        ? Avx.Shuffle(a, b, 0b10_00_10_00)
        : Vector256.Create(a[0], a[2], b[0], b[2], a[4], a[6], b[4], b[6]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Odds(Floats a, Floats b) => Avx.IsSupported
        ? Avx.Shuffle(a, b, 0b11_01_11_01)
        : Vector256.Create(a[1], a[3], b[1], b[3], a[5], a[7], b[5], b[7]);

    /// <summary>The sum less a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Subtract(Floats a, Floats b, Floats sum) => Fma.IsSupported
        ? Fma.MultiplyAddNegated(a, b, sum)
        : Vector256.MultiplyAddEstimate(-a, b, sum);

    /// <summary>Transposes a 4 x 4 block in each half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Floats, Floats, Floats, Floats) TransposeHalves(Floats a, Floats b, Floats c, Floats d)
    {
        Floats evenAb = Evens(a, b), oddAb = Odds(a, b), evenCd = Evens(c, d), oddCd = Odds(c, d);
        return (Evens(evenAb, evenCd), Evens(oddAb, oddCd), Odds(evenAb, evenCd), Odds(oddAb, oddCd));
    }

    /// <summary>Four neighbouring values of a row, from each of eight places: a place to a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Floats, Floats, Floats, Floats) Gather(float* row, int* places) =>
        TransposeHalves(Two(row, places), Two(row, places + 1), Two(row, places + 2), Two(row, places + 3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Two(float* row, int* places) => Vector256.Create(Vector128.Load(row + places[0]), Vector128.Load(row + places[4]));
}
