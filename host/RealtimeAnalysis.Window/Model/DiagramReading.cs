using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Window.Model;

/// <summary>
/// Says in a sentence what diagrams of relative heights show. Bergomi, Baratè and Di Fabio read a late
/// first birth as chromatic writing, and a wide gap between the two lasting loops as tonal.
/// </summary>
internal static class DiagramReading
{
    // In their examples a tonal piece is born at 0.05 with its loops 0.5 apart, and a chromatic one at 0.24.
    private const double LateBirth = 0.2;
    private const double WideGap = 0.25;
    private const double NearZero = 0.05;

    public static string Sentence(in TonnetzDiagrams diagrams)
    {
        if (diagrams[2] is not [{ Birth: > 0 }] || Lasting(diagrams[0]) is not [double firstBirth] || Lasting(diagrams[1]) is not [double early, double late])
        {
            return "Nothing has sounded yet.";
        }

        return firstBirth >= LateBirth ? "Chromatic: even the rarest of the twelve notes is often heard."
            : late - early >= WideGap ? "Tonal: the two lasting loops lie far apart, so one key's notes lead."
            : late < NearZero ? "Sparse: only a few notes sound, so both lasting loops start near zero."
            : "Unsettled: the two lasting loops lie close, so no key stands out.";
    }

    private static double[] Lasting(ReadOnlySpan<PersistencePoint> diagram) =>
        [.. diagram.ToArray().Where(point => double.IsPositiveInfinity(point.Death)).Select(point => point.Birth)];
}
