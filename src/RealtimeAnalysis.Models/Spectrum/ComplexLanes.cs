using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>Eight complex numbers side by side.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ComplexLanes(Vector256<float> re, Vector256<float> im)
{
    public const int Count = 8;

    public readonly Vector256<float> Re = re;
    public readonly Vector256<float> Im = im;

    /// <summary>The squared magnitudes.</summary>
    public Vector256<float> Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.MultiplyAddEstimate(Re, Re, Im * Im);
    }

    public ComplexLanes Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Re, -Im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        Vector256.MultiplyAddEstimate(-a.Im, b.Im, a.Re * b.Re),
        Vector256.MultiplyAddEstimate(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusITimes(ComplexLanes other) => new(Re - other.Im, Im + other.Re);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes MinusITimes(ComplexLanes other) => new(Re + other.Im, Im - other.Re);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector256<float> scale) => new(a.Re * scale, a.Im * scale);

    /// <summary>Zeroes the lanes outside a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator &(ComplexLanes a, Vector256<float> mask) => new(a.Re & mask, a.Im & mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Select(Vector256<float> mask, ComplexLanes inside, ComplexLanes outside) => new(
        Vector256.ConditionalSelect(mask, inside.Re, outside.Re), Vector256.ConditionalSelect(mask, inside.Im, outside.Im));

    /// <summary>This + a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusProduct(ComplexLanes a, ComplexLanes b) => new(
        Lanes.Subtract(a.Im, b.Im, Vector256.MultiplyAddEstimate(a.Re, b.Re, Re)),
        Vector256.MultiplyAddEstimate(a.Im, b.Re, Vector256.MultiplyAddEstimate(a.Re, b.Im, Im)));

    /// <summary>This - a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes MinusProduct(ComplexLanes a, ComplexLanes b) => new(
        Vector256.MultiplyAddEstimate(a.Im, b.Im, Lanes.Subtract(a.Re, b.Re, Re)),
        Lanes.Subtract(a.Im, b.Re, Lanes.Subtract(a.Re, b.Im, Im)));

    /// <summary>This + a b*, where b* is the conjugate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusOverlap(ComplexLanes a, ComplexLanes b) => new(
        Vector256.MultiplyAddEstimate(a.Im, b.Im, Vector256.MultiplyAddEstimate(a.Re, b.Re, Re)),
        Lanes.Subtract(a.Re, b.Im, Vector256.MultiplyAddEstimate(a.Im, b.Re, Im)));

    /// <summary>This - a b*.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes MinusOverlap(ComplexLanes a, ComplexLanes b) => new(
        Lanes.Subtract(a.Im, b.Im, Lanes.Subtract(a.Re, b.Re, Re)),
        Vector256.MultiplyAddEstimate(a.Re, b.Im, Lanes.Subtract(a.Im, b.Re, Im)));

    /// <summary>The quotient, or zero where the divisor is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Over(ComplexLanes divisor) =>
        default(ComplexLanes).PlusOverlap(this, divisor) * (Vector256<float>.One / (divisor.Power + Vector256.Create(1e-20f)));

    /// <summary>The square root that lies within a quarter turn of <paramref name="direction"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes RootTowards(ComplexLanes direction)
    {
        Vector256<float> larger = Vector256.Sqrt(((Vector256.Sqrt(Power) + Vector256.Abs(Re)) * 0.5f) + Vector256.Create(1e-18f));
        Vector256<float> smaller = Im * 0.5f / larger;
        ComplexLanes root = Select(Vector256.LessThan(Re, Vector256<float>.Zero), new(smaller, larger), new(larger, smaller));
        Vector256<float> sign = Vector256.MultiplyAddEstimate(root.Re, direction.Re, root.Im * direction.Im) & Vector256.Create(-0f);
        return new ComplexLanes(root.Re ^ sign, root.Im ^ sign);
    }
}
