using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Window.Model;

/// <summary>A note that sounds.</summary>
/// <param name="Cents">From equal temperament at the reference pitch.</param>
/// <param name="Point">Null when a Scala table tunes it.</param>
internal sealed record SoundingNote(int Key, double Cents, double Hertz, LatticePoint? Point)
{
    public string CentsText => NoteNames.Signed(Cents);
}

/// <summary>The latest frame, in the terms that the views show.</summary>
internal sealed class Moment
{
    private readonly Frame frame;

    /// <param name="recentChroma">The audio's chroma over the last few frames.</param>
    public Moment(in Frame frame, ReadOnlySpan<float> recentChroma, bool hasPoints)
    {
        this.frame = frame;
        double referenceCents = Pitch.CentsOfHertz<double>(frame.ReferenceHertz);
        Heights = [.. ((ReadOnlySpan<float>)frame.Heights).ToArray().Select(height => Math.Clamp((double)height, 0, 1))];
        Notes = [.. frame.Notes.ToArray().Select(note => new SoundingNote(note.Key, note.Cents - referenceCents, note.Hertz, hasPoints ? note.Point : null))];
        Strengths = Notes.Count == 0 ? [.. recentChroma] : [.. Enumerable.Range(0, 12).Select(pitchClass => Notes.Any(note => note.Key % 12 == pitchClass) ? 1 : 0)];
        Beats = NamedBeat.In(frame);
        Triad = Model.Triad.Strongest(Strengths);
    }

    public static Moment Silence { get; } = new(new Frame { KeyTonic = Frame.NoKey, ReferenceHertz = Pitch.ConcertHertz }, new float[12], hasPoints: true);

    public ref readonly Frame Frame => ref frame;

    public ref readonly TonnetzDiagrams Diagrams => ref frame.Diagrams;

    public double[] Heights { get; }

    /// <summary>How much each pitch class sounds, from 0 to 1: by the notes if there are any, and else by the audio.</summary>
    public float[] Strengths { get; }

    public Triad? Triad { get; }

    public IReadOnlyList<SoundingNote> Notes { get; }

    public IReadOnlyList<NamedBeat> Beats { get; }

    /// <summary>The pitch class at the lattice's origin.</summary>
    public int Tonic => frame.LatticeTonic;

    public double ReferenceHertz => frame.ReferenceHertz;

    public double Affinity => frame.Affinity;

    /// <summary>Changes when the notes, the key, the affinity or the reference do, by enough to be shown.</summary>
    public int TuningHash => Notes.Aggregate(HashCode.Combine(KeyName, Tonic, Affinity, Math.Round(ReferenceHertz, 1)), (hash, note) => HashCode.Combine(hash, note.Key, Math.Round(note.Cents, 1), note.Point));

    /// <summary>The pitch standard that is heard, and how sure that is.</summary>
    public string StandardText => frame.Standard switch
    {
        { Confidence: < 0.1f } => "hears no pitch yet",
        var (hertz, confidence) => $"hears A = {hertz:F1} Hz, {100 * confidence:F0}% sure",
    };

    public string KeyName => frame.KeyTonic == Frame.NoKey ? "no key yet" : $"Key of {new Triad(frame.KeyTonic, frame.IsMinor)}";
}
