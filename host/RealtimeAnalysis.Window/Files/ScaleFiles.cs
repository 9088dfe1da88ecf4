using System.Text;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Scala;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Files;

/// <summary>Lattice sets and tuning tables, to and from Scala files. A preset is such a file in the presets folder.</summary>
internal static class ScaleFiles
{
    // A ratio is read to a double's precision, and cents are written to six decimals at most.
    private const double SameCents = 1e-8;

    public static string[] PresetsIn(string folder) => Directory.Exists(folder) ? [.. Directory.GetFiles(folder, "*.scl").Order(StringComparer.OrdinalIgnoreCase)] : [];

    /// <summary>Just ratios within an octave become points that can be edited. Any other scale, or one with a key map or a pitch of its own, becomes a table.</summary>
    public static void Load(Session session, string scalePath, string? mapPath = null)
    {
        var scale = ScalaScale.Read(scalePath);
        if (mapPath is null && !scale.HasOwnPitch && AsSet(scale) is { } set)
        {
            session.Scale.Use(set);
        }
        else
        {
            float[] hertz = [.. scale.Frequencies(mapPath is null ? null : KeyboardMap.Read(mapPath)).Select(value => (float)value)];
            if (!hertz.Any(float.IsNormal))
            {
                throw new InputException(mapPath ?? scalePath, "gives no key a pitch");
            }

            session.SetScala(TextFile.Printable(Path.GetFileNameWithoutExtension(scalePath)), hertz);
            session[ParameterId.Scale] = (int)ScaleChoice.Scala;
        }

        session[ParameterId.Mode] = (int)TuningMode.Scale;
    }

    /// <summary>A Scala scale always holds 1/1, so a set without it is written from its lowest point.</summary>
    public static void Save(LatticeSet set, string path)
    {
        LatticePoint[] points = [.. set.Points.ToArray().OrderBy(point => point.Cents)];
        string name = TextFile.Printable(Path.GetFileName(path));
        string[] lines = [$"! {name}", "!", Path.GetFileNameWithoutExtension(name).TrimStart('!', ' '), $" {points.Length}", "!", .. points[1..].Select(point => $" {point - points[0]}"), " 2/1", ""];
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
    }

    private static LatticeSet? AsSet(ScalaScale scale)
    {
        if (scale.Cents.Count > LatticeSet.Capacity || Math.Abs(scale.Cents[^1] - 1200) > SameCents)
        {
            return null;
        }

        LatticeSet set = new(default(LatticePoint));
        foreach (double cents in scale.Cents.SkipLast(1))
        {
            if (PointOf(cents) is not { } point)
            {
                return null;
            }

            set.Add(point);
        }

        return set;
    }

    private static LatticePoint? PointOf(double cents) => (
        from thirteen in Around(1)
        from eleven in Around(1)
        from seven in Around(2)
        from five in Around(4)
        from three in Around(12)
        let point = new LatticePoint(three, five, seven, eleven, thirteen)
        where Math.Abs(point.Cents - cents) < SameCents
        select (LatticePoint?)point).FirstOrDefault();

    private static IEnumerable<int> Around(int reach) => Enumerable.Range(-reach, (2 * reach) + 1);
}
