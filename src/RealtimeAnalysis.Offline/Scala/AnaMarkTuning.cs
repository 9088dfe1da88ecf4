using System.Globalization;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Offline.Scala;

/// <summary>Reads Mark Henning's AnaMark <c>.tun</c> format, which gives each key its cents above a base frequency.</summary>
internal sealed class AnaMarkTuning
{
    private const int Keys = 128, MiddleC = 60;

    private readonly double[] cents = [.. Enumerable.Range(0, Keys).Select(key => 100.0 * key)];
    private readonly double baseHertz = Pitch.HertzOfKey<double>(0);

    public AnaMarkTuning(ScalaLines lines)
    {
        Dictionary<int, double> rounded = [], exact = [];
        string section = "";
        foreach (string line in lines.Each())
        {
            string[] parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
            string key = parts[0].ToLowerInvariant();
            section = key.StartsWith('[') ? SectionOf(line) : section;
            if (section is "tuning" or "exact tuning" && key.StartsWith("note", StringComparison.Ordinal))
            {
                int note = lines.Integer(key[4..].Trim(), "a key", 0, Keys - 1);
                (section == "tuning" ? rounded : exact)[note] = Number(lines, parts, "cents", -1e6, 1e6);
            }
            else if (section == "exact tuning" && key == "basefreq")
            {
                baseHertz = Number(lines, parts, "a base frequency in hertz", 0.001, 1e6);
            }
            else if (section == "info" && key == "name" && parts.Length == 2)
            {
                Name = parts[1].Trim('"');
            }
            else if (section == "scale end")
            {
                break;
            }
        }

        if (rounded.Count + exact.Count == 0)
        {
            throw lines.Error("no [Tuning] or [Exact Tuning] section gives a note; export the scale with one, or as Scala");
        }

        foreach ((int note, double value) in rounded.Concat(exact))
        {
            cents[note] = value;
        }

        // An exact tuning that stops early repeats, with its last note as the period.
        for (int last = exact.Keys.DefaultIfEmpty(0).Max(), note = last + 1; last > 0 && note < Keys; note++)
        {
            cents[note] = cents[note - last] + cents[last];
        }
    }

    public string Name { get; } = "";

    public double[] Hertz => [.. cents.Select(value => baseHertz * Pitch.RatioOfCents(value))];

    /// <summary>The pitches above middle C, up to where their pattern repeats or the keys end.</summary>
    public double[] Degrees
    {
        get
        {
            double slack = cents.All(double.IsInteger) ? 1.001 : 0.01;
            bool Repeats(int period) => Enumerable.Range(0, Keys - period).All(key => Math.Abs(cents[key + period] - cents[key] - cents[period] + cents[0]) < slack);
            int[] periods = [.. Enumerable.Range(1, Keys - MiddleC - 1).Where(Repeats)];

            // An equal division repeats at every step, and is best described up to its octave.
            int count = periods.FirstOrDefault(period => Math.Abs(cents[period] - cents[0] - 1200) < slack, periods.FirstOrDefault(Keys - MiddleC - 1));
            return [.. cents.Skip(MiddleC + 1).Take(count).Select(value => value - cents[MiddleC])];
        }
    }

    public static bool Fits(ScalaLines lines) => lines.All.Any(line => line.TrimStart().StartsWith('[') && SectionOf(line) is "tuning" or "exact tuning" or "scale begin");

    private static string SectionOf(string line) => string.Join(' ', line.Trim().TrimStart('[').Split(']')[0].ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    private static double Number(ScalaLines lines, string[] parts, string expected, double least, double most) =>
        parts.Length == 2 && double.TryParse(parts[1].Split(';')[0].Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? value
            : throw lines.Unexpected(string.Join('=', parts), $"{expected} after an equals sign, with a point for decimals");
}
