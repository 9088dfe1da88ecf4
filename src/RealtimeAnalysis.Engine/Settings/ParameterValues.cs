using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>The value of every parameter at one time, held in place.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[Experimental("RTA001")]
public struct ParameterValues
{
    private Slots slots;

    /// <summary>The prime itself, where the parameter is its place in a list.</summary>
    public readonly int PrimeLimit => ((ReadOnlySpan<int>)[3, 5, 7, 11, 13])[(int)this[ParameterId.PrimeLimit]];

    /// <summary>In the parameter's unit.</summary>
    public float this[ParameterId id]
    {
        readonly get => slots[(int)id];
        internal set => slots[(int)id] = value;
    }

    /// <summary>Whether a switch is on.</summary>
    public readonly bool IsOn(ParameterId id) => this[id] != 0;

    [InlineArray(Parameters.Count)]
    private struct Slots
    {
        private float first;
    }
}
