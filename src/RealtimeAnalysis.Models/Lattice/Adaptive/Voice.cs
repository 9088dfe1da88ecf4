using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>One pitch that the solver places, in cents from equal temperament. It may stand for several keys of one pitch class.</summary>
internal struct Voice
{
    public int PitchClass;
    public int LowestKey;
    public Freedom Freedom;

    /// <summary>How much its intervals count.</summary>
    public float Weight;

    public float Cents;

    /// <summary>Where it can go without being heard to move.</summary>
    public CentsRange Unheard;

    /// <summary>Where it can go at all.</summary>
    public CentsRange Allowed;

    /// <summary>The impurity, in cents, that is worth leaving <see cref="Unheard"/> for.</summary>
    public float MovePrice;

    /// <summary>What it costs to go somewhere.</summary>
    public readonly float PriceOf(float cents) => Freedom != Freedom.Held ? 0 : (Unheard.Holds(cents) ? 0 : MovePrice) + (Prices.MovedCent * Math.Abs(cents - Cents));
}

internal enum Freedom
{
    /// <summary>New, or too young to have a pitch for the ear.</summary>
    Free,

    Held,

    /// <summary>Down, but in steady mode.</summary>
    Fixed,

    /// <summary>Only a pedal holds it, so that most synthesizers could not move it.</summary>
    Pedalled,
}

internal readonly record struct CentsRange(float Low, float High)
{
    public static CentsRange operator -(CentsRange range, float cents) => new(range.Low - cents, range.High - cents);

    public float Clamp(float cents) => float.MinNative(float.MaxNative(cents, Low), High);

    public bool Holds(float cents) => cents >= Low - 0.001f && cents <= High + 0.001f;

    /// <summary>The overlap, or this range if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CentsRange NarrowedTo(CentsRange other) =>
        other.Low <= High && other.High >= Low ? new(float.MaxNative(Low, other.Low), float.MinNative(High, other.High)) : this;
}
