using System.Numerics;

namespace RealtimeAnalysis.Models.Lattice;

/// <summary>A just interval, octaves aside, as the exponents of its odd primes (Shiramatsu, Ozono and Shintani).</summary>
/// <param name="Three">Steps of a fifth, 3/2.</param>
/// <param name="Five">Steps of a major third, 5/4.</param>
/// <param name="Seven">Steps of 7/4.</param>
/// <param name="Eleven">Steps of 11/8.</param>
/// <param name="Thirteen">Steps of 13/8.</param>
/// <remarks>A plain value, which any thread may keep. Only its text allocates.</remarks>
public readonly record struct LatticePoint(int Three, int Five, int Seven = 0, int Eleven = 0, int Thirteen = 0)
{
    /// <summary>The interval's size, from 0 up to 1,200.</summary>
    public double Cents
    {
        get
        {
            double octaves = (Three * 1.584962500721156) + (Five * 2.321928094887362) + (Seven * 2.807354922057604)
                + (Eleven * 3.4594316186372973) + (Thirteen * 3.700439718141092);
            return 1200 * (octaves - Math.Floor(octaves));
        }
    }

    /// <summary>The largest prime in the ratio, and at least 3.</summary>
    public int PrimeLimit => Thirteen != 0 ? 13 : Eleven != 0 ? 11 : Seven != 0 ? 7 : Five != 0 ? 5 : 3;

    /// <summary>The nearest tempered interval, from 0 to 11.</summary>
    internal int Semitones => (int)Math.Round(Cents / 100) % 12;

    /// <summary>How far the interval is from the nearest tempered one.</summary>
    internal float OffsetCents => (float)(Cents - (100 * Math.Round(Cents / 100)));

    /// <summary>Tenney height, near enough: simple ratios score low.</summary>
    internal int Complexity => (3 * Math.Abs(Three)) + (5 * Math.Abs(Five)) + (6 * Math.Abs(Seven)) + (7 * Math.Abs(Eleven)) + (8 * Math.Abs(Thirteen));

    /// <summary>Stacks two intervals.</summary>
    public static LatticePoint operator +(LatticePoint a, LatticePoint b) =>
        new(a.Three + b.Three, a.Five + b.Five, a.Seven + b.Seven, a.Eleven + b.Eleven, a.Thirteen + b.Thirteen);

    /// <summary>The interval from <paramref name="b"/> up to <paramref name="a"/>.</summary>
    public static LatticePoint operator -(LatticePoint a, LatticePoint b) =>
        new(a.Three - b.Three, a.Five - b.Five, a.Seven - b.Seven, a.Eleven - b.Eleven, a.Thirteen - b.Thirteen);

    /// <summary>The ratio within the octave, such as 5/4.</summary>
    public override string ToString()
    {
        BigInteger above = 1, below = 1;
        foreach ((int prime, int exponent) in new[] { (3, Three), (5, Five), (7, Seven), (11, Eleven), (13, Thirteen) })
        {
            above *= BigInteger.Pow(prime, Math.Max(exponent, 0));
            below *= BigInteger.Pow(prime, Math.Max(-exponent, 0));
        }

        int octaves = (int)Math.Floor(BigInteger.Log(above, 2) - BigInteger.Log(below, 2));
        return $"{above << Math.Max(-octaves, 0)}/{below << Math.Max(octaves, 0)}";
    }
}
