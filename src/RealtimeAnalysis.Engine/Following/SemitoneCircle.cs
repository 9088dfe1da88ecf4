using System.Numerics;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>
/// Where within the semitone some partials lie, as weighted points on a circle of 100 cents. Only the first three circular moments
/// are kept. The first gives the mean; the others sharpen it, so that a tone's flat fifth and seventh harmonics pull it less.
/// </summary>
internal struct SemitoneCircle
{
    private const double CentsPerRadian = 100 / Math.Tau;

    private Complex first, second, third;

    public double Weight { get; private set; }

    /// <summary>1 if all the points coincide, and near 0 if they are spread evenly.</summary>
    public readonly float Agreement => Weight > 0 ? (float)(Length(first) / Weight) : 0;

    /// <summary>From -50 to 50, or a little beyond.</summary>
    public readonly float Cents
    {
        get
        {
            if (Length(first) <= 1e-6 * Weight)
            {
                return 0;
            }

            // One step of Newton's method, from the mean towards the top of the smoothed density.
            Complex back = Complex.Conjugate(first) / Length(first), two = second * back * back, three = third * back * back * back;
            double slope = (0.5 * two.Imaginary) + (0.23 * three.Imaginary);
            double curvature = Length(first) + Math.Max(0, two.Real) + (0.7 * Math.Max(0, three.Real));
            return (float)(CentsPerRadian * (first.Phase + Math.Clamp(slope / curvature, -0.3, 0.3)));
        }
    }

    /// <summary>How far one place lies above another, the short way round.</summary>
    public static float Between(float from, float to) => to - from - (100 * MathF.Round((to - from) / 100));

    public void Add(float cents, double weight)
    {
        (float sin, float cos) = MathF.SinCos(Between(0, cents) / (float)CentsPerRadian);
        Complex point = new(cos, sin), twice = point * point;
        (first, second, third) = (first + (weight * point), second + (weight * twice), third + (weight * twice * point));
        Weight += weight;
    }

    public void Add(in SemitoneCircle other, double gain)
    {
        (first, second, third) = (first + (gain * other.first), second + (gain * other.second), third + (gain * other.third));
        Weight += gain * other.Weight;
    }

    /// <summary>What has faded to nothing is dropped, before it sinks into subnormal numbers.</summary>
    public readonly SemitoneCircle Faded(double kept)
    {
        SemitoneCircle faded = default;
        faded.Add(this, Weight > 1e-30 ? kept : 0);
        return faded;
    }

    private static double Length(Complex value) => Math.Sqrt((value.Real * value.Real) + (value.Imaginary * value.Imaginary));
}
