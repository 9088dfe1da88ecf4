using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Models.Memory;

/// <summary>One value for each pitch class, C first, held in place.</summary>
[InlineArray(12)]
public struct Twelve<T>
{
    private T first;
}
