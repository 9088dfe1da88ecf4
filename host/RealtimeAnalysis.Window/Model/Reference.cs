using RealtimeAnalysis.Models.Tonnetz;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Window.Model;

/// <summary>The diagrams of a frozen moment or of a piece, which the live ones are compared with.</summary>
internal sealed class Reference(string name, TonnetzDiagrams diagrams)
{
    public string Name => name;

    public TonnetzDiagrams Diagrams => diagrams;

    /// <summary>A MIDI or audio file's fingerprint, with relative heights like the live ones.</summary>
    public static Reference OfPiece(string name, string path, Action<string> warn) => new(name, TonnetzPersistence.Compute(PitchProfile.Relative(PitchProfile.Of(path, warn).Seconds)));

    public double DistanceTo(in TonnetzDiagrams other, int degree) => BottleneckDistance.Between(diagrams[degree], other[degree]);
}
