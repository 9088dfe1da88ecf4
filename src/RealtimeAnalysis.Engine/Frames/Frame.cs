using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>A sounding note.</summary>
/// <param name="Key">Its MIDI key.</param>
/// <param name="Cents">Its distance from equal temperament at A = 440 Hz.</param>
/// <param name="Point">Its place on the lattice, relative to <see cref="Frame.LatticeTonic"/>.</param>
/// <remarks>A plain value, which any thread may keep.</remarks>
public readonly record struct TunedNote(int Key, float Cents, LatticePoint Point)
{
    /// <summary>Its frequency.</summary>
    public float Hertz => Pitch.HertzOfKey(Key, Cents);
}

/// <summary>The pitch standard of the audio input, while that is followed.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
/// <param name="Hertz">Its A.</param>
/// <param name="Confidence">From 0, for nothing heard, to 1. From a half on, the reference follows it.</param>
public readonly record struct HeardStandard(float Hertz, float Confidence);

/// <summary>
/// What the engine knows at the end of one hop, about 47 times a second. A <see cref="FrameReader"/> gives them. It is
/// a plain value, which any thread may keep.
/// </summary>
public struct Frame
{
    /// <summary>Past this, the highest notes are not shown.</summary>
    public const int MostNotes = 32;

    /// <summary>The tonic before a key is known.</summary>
    public const int NoKey = -1;

    /// <summary>How much audio the engine has processed.</summary>
    public double Seconds;

    /// <summary>When the hop ended, by <see cref="System.Diagnostics.Stopwatch"/>, which all processes share. Only while a window watches.</summary>
    [Experimental("RTA001")]
    public long Timestamp;

    /// <summary>The largest share of its time that a block took since the last frame. Only while a window watches.</summary>
    [Experimental("RTA001")]
    public float Load;

    /// <summary>How many frames never reached this reader.</summary>
    public int LostFrames;

    /// <summary>Vassilakis' roughness.</summary>
    public float Roughness;

    /// <summary>The share of the power that was left out as noise, from 0 to 1.</summary>
    public float Noisiness;

    /// <summary>The strength of each pitch class in the audio. The largest is 1.</summary>
    public Twelve<float> Chroma;

    /// <summary>The Tonnetz heights. The tallest is 1, until all sink in a long silence.</summary>
    public Twelve<float> Heights;

    /// <summary>The persistence diagrams of the heights.</summary>
    public TonnetzDiagrams Diagrams;

    /// <summary>The key's tonic, or <see cref="NoKey"/>.</summary>
    public int KeyTonic;

    /// <summary>The key's mode.</summary>
    public bool IsMinor;

    /// <summary>The pitch class at the lattice's origin.</summary>
    public int LatticeTonic;

    /// <summary>The pitch of A.</summary>
    public float ReferenceHertz;

    /// <summary>What the reference follows.</summary>
    public HeardStandard Standard;

    /// <summary>Of the latest chord with the one before, from 0 to 1.</summary>
    public float Affinity;

    /// <summary>How many of <see cref="NoteSpace"/> sound.</summary>
    [Experimental("RTA001")]
    public int NoteCount;

    /// <summary>Where <see cref="Notes"/> lie.</summary>
    [Experimental("RTA001")]
    public NoteSlots NoteSpace;

    /// <summary>How many of <see cref="BeatSpace"/> are heard.</summary>
    [Experimental("RTA001")]
    public int BeatCount;

    /// <summary>Where <see cref="Beats"/> lie.</summary>
    [Experimental("RTA001")]
    public BeatSlots BeatSpace;

    /// <summary>A bit for each key that was heard in the audio, with A at the reference.</summary>
    [Experimental("RTA001")]
    public UInt128 HeardKeys;

    /// <summary>Only while a window watches.</summary>
    [Experimental("RTA001")]
    public SpectrumBands Spectrum;

    /// <summary>Lowest first.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<TunedNote> Notes => NoteSpace[..NoteCount];

    /// <summary>Up to six, the strongest first.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<Beat> Beats => BeatSpace[..BeatCount];

    /// <summary>Takes what the analysis alone gives, live and in files alike.</summary>
    [Experimental("RTA001")]
    public void TakeReadingsOf(AudioAnalyzer analyzer)
    {
        (Roughness, Noisiness, BeatCount, HeardKeys) = (analyzer.Roughness, analyzer.Noisiness, analyzer.Beats.Length, analyzer.HeardKeys);
        analyzer.Beats.CopyTo(BeatSpace);
        analyzer.Chroma.CopyTo(Chroma);
    }

    /// <summary>Room for the notes.</summary>
    [Experimental("RTA001")]
    [InlineArray(MostNotes)]
    public struct NoteSlots
    {
        private TunedNote first;
    }

    /// <summary>Room for the beats.</summary>
    [Experimental("RTA001")]
    [InlineArray(BeatTracker.Most)]
    public struct BeatSlots
    {
        private Beat first;
    }
}
