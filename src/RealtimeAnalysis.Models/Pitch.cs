using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace RealtimeAnalysis.Models;

/// <summary>
/// Converts between MIDI keys, cents and hertz, in the precision of its argument. A key may have a fraction, and A is
/// 440 Hz unless another pitch is given.
/// </summary>
/// <remarks>Any thread.</remarks>
[Experimental("RTA001")]
public static class Pitch
{
    /// <summary>The key of the A above middle C.</summary>
    public const int ConcertKey = 69;

    /// <summary>The standard pitch of that key.</summary>
    public const float ConcertHertz = 440;

    /// <summary>The size of a ratio of frequencies.</summary>
    public static T CentsOfRatio<T>(T ratio) where T : IFloatingPointIeee754<T> => As<T>(1200) * T.Log2(ratio);

    /// <summary>The ratio of frequencies of an interval.</summary>
    public static T RatioOfCents<T>(T cents) where T : IFloatingPointIeee754<T> => T.Exp2(cents / As<T>(1200));

    /// <summary>How far a frequency lies above the standard A.</summary>
    public static T CentsOfHertz<T>(T hertz) where T : IFloatingPointIeee754<T> =>
        CentsOfRatio(hertz / As<T>(ConcertHertz));

    /// <summary>The frequency that lies so far above the standard A.</summary>
    public static T HertzOfCents<T>(T cents) where T : IFloatingPointIeee754<T> =>
        As<T>(ConcertHertz) * RatioOfCents(cents);

    /// <summary>The frequency of a key in equal temperament, raised by some cents.</summary>
    public static T HertzOfKey<T>(T key, T cents = default, float concertHertz = ConcertHertz)
        where T : struct, IFloatingPointIeee754<T> =>
        As<T>(concertHertz) * T.Exp2((key - As<T>(ConcertKey) + (cents / As<T>(100))) / As<T>(12));

    /// <summary>The key that has a frequency in equal temperament.</summary>
    public static T KeyOfHertz<T>(T hertz, float concertHertz = ConcertHertz) where T : IFloatingPointIeee754<T> =>
        As<T>(ConcertKey) + (As<T>(12) * T.Log2(hertz / As<T>(concertHertz)));

    /// <summary>How far a frequency lies above a key's in equal temperament.</summary>
    public static T CentsAboveKey<T>(T hertz, int key) where T : IFloatingPointIeee754<T> =>
        CentsOfHertz(hertz) - As<T>(100 * (key - ConcertKey));

    private static T As<T>(float value) where T : INumberBase<T> => T.CreateTruncating(value);
}
