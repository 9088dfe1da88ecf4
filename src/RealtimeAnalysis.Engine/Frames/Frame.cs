using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>A sounding note.</summary>
/// <param name="Cents">Its distance from equal temperament at A = 440 Hz.</param>
/// <param name="Point">Its place on the lattice, relative to <see cref="Frame.LatticeTonic"/>.</param>
internal record struct TunedNote(int Key, float Cents, LatticePoint Point)
{
    public readonly float Hertz => 440 * float.Exp2((Key - 69 + (Cents / 100)) / 12);
}

/// <summary>What the engine knows at the end of one hop. The audio thread starts it and the worker completes it.</summary>
internal struct Frame
{
    /// <summary>Past this, the highest notes are not shown.</summary>
    public const int MostNotes = 32;

    public const int NoKey = -1;

    /// <summary>How much audio the engine has processed.</summary>
    public double Seconds;

    /// <summary>When the hop ended, by <see cref="System.Diagnostics.Stopwatch"/>, which all processes share. Only while a window watches.</summary>
    public long Timestamp;

    /// <summary>The largest share of its time that a block took since the last frame. Only while a window watches.</summary>
    public float Load;

    /// <summary>How many frames never reached this reader.</summary>
    public int LostFrames;

    public float Roughness;
    public Twelve<float> Chroma;

    /// <summary>The tallest is 1, until all sink in a long silence.</summary>
    public Twelve<float> Heights;

    public TonnetzDiagrams Diagrams;

    /// <summary>The key's tonic, or <see cref="NoKey"/>.</summary>
    public int KeyTonic;

    public bool IsMinor;

    /// <summary>The pitch class at the lattice's origin.</summary>
    public int LatticeTonic;

    /// <summary>The pitch of A.</summary>
    public float ReferenceHertz;

    /// <summary>Of the latest chord with the one before, from 0 to 1.</summary>
    public float Affinity;

    public int NoteCount;
    public NoteSlots NoteSpace;

    /// <summary>Only while a window watches.</summary>
    public SpectrumBands Spectrum;

    /// <summary>Lowest first.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<TunedNote> Notes => NoteSpace[..NoteCount];

    [InlineArray(MostNotes)]
    internal struct NoteSlots
    {
        private TunedNote first;
    }
}
