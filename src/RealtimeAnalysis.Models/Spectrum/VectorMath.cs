using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>Logarithm and exponential to about six digits, without the special cases that make the library's slow.</summary>
internal static class VectorMath
{
    public static Vector256<int> LaneIndices => Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7);

    /// <summary>For positive, normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Log2(Floats x)
    {
        // Taking the mantissa around 1 lets three terms of the inverse hyperbolic tangent's series suffice.
        const int SquareRootOfHalfBits = 0x3F3504F3;
        const float TwoOverLn2 = 2.88539008f;
        Vector256<int> exponent = (x.AsInt32() - Vector256.Create(SquareRootOfHalfBits)) >> 23;
        Floats mantissa = (x.AsInt32() - (exponent << 23)).AsSingle();
        Floats t = (mantissa - Floats.One) / (mantissa + Floats.One);
        Floats squared = t * t;
        Floats series = Horner(Horner(Vector256.Create(TwoOverLn2 / 4.9f), squared, TwoOverLn2 / 3), squared, TwoOverLn2);
        return Vector256.MultiplyAddEstimate(series, t, Vector256.ConvertToSingle(exponent));
    }

    /// <summary>For exponents within 120 of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exp2(Floats x)
    {
        Floats whole = Vector256.Round(x);
        Floats fraction = x - whole;
        Floats series = Horner(Vector256.Create(1.3400e-3f), fraction, 9.6762e-3f);
        series = Horner(Horner(Horner(Horner(series, fraction, 5.550327e-2f), fraction, 0.24022107f), fraction, 0.69314718f), fraction, 1f);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle();
    }

    /// <summary>The angle, from -2 to 2 quarter turns, to within 0.00005.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats QuarterTurns(ComplexLanes z)
    {
        // Halving the angle of the first octant's tangent leaves four terms of the arctangent's series enough.
        Floats across = Vector256.Abs(z.Re), up = Vector256.Abs(z.Im);
        Floats t = Vector256.MinNative(across, up) / (Vector256.MaxNative(across, up) + Vector256.Sqrt(z.Power) + Vector256.Create(1e-20f));
        Floats squared = t * t, series = Horner(Horner(Horner(Vector256.Create(-0.1235f), squared, 0.1997f), squared, -1 / 3f), squared, 1);
        Floats angle = series * t * (4 / MathF.PI);
        angle = Vector256.ConditionalSelect(Vector256.GreaterThan(up, across), Floats.One - angle, angle);
        angle = Vector256.ConditionalSelect(Vector256.LessThan(z.Re, Floats.Zero), Vector256.Create(2f) - angle, angle);
        return angle ^ (z.Im & Vector256.Create(-0f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Horner(Floats higherTerms, Floats x, float coefficient) =>
        Vector256.MultiplyAddEstimate(higherTerms, x, Vector256.Create(coefficient));
}
