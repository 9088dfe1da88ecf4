using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Models.Morphology;

/// <summary>One of the 24 major and minor keys.</summary>
/// <param name="Tonic">The pitch class of the tonic, from 0 for C to 11 for B.</param>
/// <param name="IsMinor">Whether the mode is minor.</param>
/// <remarks>A plain value, which any thread may keep. Only its text allocates.</remarks>
public readonly record struct MusicalKey(int Tonic, bool IsMinor)
{
    private static readonly string[] MajorNames = ["C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
    private static readonly string[] MinorNames = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb", "B"];

    /// <summary>The tonic as this mode spells it.</summary>
    [Experimental("RTA001")]
    public string TonicName => (IsMinor ? MinorNames : MajorNames)[Tonic];

    internal string ModeName => IsMinor ? "minor" : "major";

    /// <summary>The seven degrees, in semitones above the tonic.</summary>
    internal ReadOnlySpan<byte> Scale => IsMinor ? [0, 2, 3, 5, 7, 8, 10] : [0, 2, 4, 5, 7, 9, 11];

    /// <summary>The key's name, such as <c>F# minor</c>.</summary>
    public override string ToString() => $"{TonicName} {ModeName}";
}
