using System.Numerics;

namespace RealtimeAnalysis.Models.Lattice;

/// <summary>A set of MIDI keys, which enumerates from the lowest up without allocating.</summary>
internal record struct KeySet
{
    private UInt128 bits;

    public readonly bool IsEmpty => bits == 0;

    public static KeySet operator |(KeySet a, KeySet b) => new() { bits = a.bits | b.bits };

    public readonly bool Has(int key) => ((bits >> key) & 1) != 0;

    public void Set(int key, bool isMember) => bits = isMember ? bits | (UInt128.One << key) : bits & ~(UInt128.One << key);

    public readonly Enumerator GetEnumerator() => new((ulong)bits, (ulong)(bits >> 64));

    internal struct Enumerator(ulong low, ulong high)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (low != 0)
            {
                Current = BitOperations.TrailingZeroCount(low);
                low &= low - 1;
                return true;
            }

            Current = 64 + BitOperations.TrailingZeroCount(high);
            high &= high - 1;
            return Current < 128;
        }
    }
}
