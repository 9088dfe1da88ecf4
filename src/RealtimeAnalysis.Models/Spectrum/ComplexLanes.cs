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
}
