using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Models.Memory;

/// <summary>One value for each pitch class, C first, held in place.</summary>
[InlineArray(12)]
internal struct Twelve<T>
{
    private T first;
}
