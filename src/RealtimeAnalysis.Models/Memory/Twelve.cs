using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Models.Memory;

/// <summary>One value for each pitch class, C first, held in place.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[InlineArray(12)]
public struct Twelve<T>
{
    private T first;
}
