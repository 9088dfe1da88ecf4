using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Window.Model;

/// <summary>Names of pitch classes, keys and lattice points.</summary>
internal static class NoteNames
{
    private const string ByFifths = "FCGDAEB";

    private static readonly string[] Names = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];

    public static string Of(int pitchClass) => Names[((pitchClass % 12) + 12) % 12];

    /// <summary>Middle C is C4.</summary>
    public static string OfKey(int key) => $"{Of(key)}{(key / 12) - 1}";

    /// <summary>Spelled along the line of fifths, so that 6/5 above C is E♭ and 75/64 is D♯.</summary>
    public static string Of(LatticePoint point, int tonic)
    {
        string tonicName = Of(tonic);
        int fifths = ByFifths.IndexOf(tonicName[0], StringComparison.Ordinal) + (tonicName[^1] switch { '♯' => 7, '♭' => -7, _ => 0 })
            + point.Three + (4 * point.Five) - (2 * point.Seven) - point.Eleven + (3 * point.Thirteen);
        int sharps = (int)Math.Floor(fifths / 7.0);
        return ByFifths[fifths - (7 * sharps)] + new string(sharps > 0 ? '♯' : '♭', Math.Abs(sharps));
    }

    /// <summary>Cents with their sign, as in +2.0 and −13.7.</summary>
    public static string Signed(double cents) => $"{Math.Round(cents, 1) + 0.0:+0.0;−0.0;0.0}";
}
