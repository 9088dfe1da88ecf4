using System.Numerics;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Spectrum;

/// <summary>The read-only tables of one transform size, shared by every engine for the life of the process.</summary>
internal sealed unsafe class FftPlan
{
    public const int SmallestSize = 128;

    private static readonly NativeArena Arena = new();
    private static readonly Dictionary<int, FftPlan> Plans = [];

    private FftPlan(int size)
    {
        Size = size;
        Window = Arena.Allocate<float>(size);
        for (int n = 0; n < size; n++)
        {
            Window[n] = (float)((1 - Math.Cos(Math.Tau * n / size)) / size);
        }

        int points = size / 2, blocks = points / ComplexLanes.Count;
        FirstPassTwiddles = Arena.Allocate<ComplexLanes>(blocks);
        for (int block = 0; block < blocks; block++)
        {
            (int column, int output) = Math.DivRem(block, 8);
            FirstPassTwiddles[block] = Turns(lane => (double)((8 * column) + Lanes.PairOrder[lane]) * output / points);
        }

        Roots = Arena.Allocate<Vector2>(blocks);
        for (int n = 0; n < blocks; n++)
        {
            Roots[n] = Turn((double)n / blocks);
        }

        UnpackTwiddles = Arena.Allocate<ComplexLanes>((blocks / 2) + 1);
        for (int block = 0; block <= blocks / 2; block++)
        {
            UnpackTwiddles[block] = Turns(lane => (double)((8 * block) + lane) / size);
        }
    }

    public int Size { get; }

    /// <summary>A Hann window, scaled so that the transform gives a full-scale sine on a bin the magnitude 1.</summary>
    public float* Window { get; }

    public ComplexLanes* FirstPassTwiddles { get; }

    /// <summary>The roots of unity of the passes after the first.</summary>
    public Vector2* Roots { get; }

    public ComplexLanes* UnpackTwiddles { get; }

    /// <summary>Takes a lock and may allocate: call it while preparing.</summary>
    public static FftPlan For(int size)
    {
        if (size < SmallestSize || !BitOperations.IsPow2(size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, $"A transform's size is a power of two from {SmallestSize} up.");
        }

        lock (Plans)
        {
            return Plans.TryGetValue(size, out FftPlan? plan) ? plan : Plans[size] = new FftPlan(size);
        }
    }

    private static Vector2 Turn(double clockwiseTurns) =>
        new((float)double.CosPi(2 * clockwiseTurns), (float)-double.SinPi(2 * clockwiseTurns));

    private static ComplexLanes Turns(Func<int, double> turnsOfLane)
    {
        Vector256<float> re = default, im = default;
        for (int lane = 0; lane < ComplexLanes.Count; lane++)
        {
            Vector2 root = Turn(turnsOfLane(lane));
            (re, im) = (re.WithElement(lane, root.X), im.WithElement(lane, root.Y));
        }

        return new ComplexLanes(re, im);
    }
}
