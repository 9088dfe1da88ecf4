using System.Globalization;
using System.Text.RegularExpressions;
using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Scala;

namespace RealtimeAnalysis.Offline.Pitches;

/// <summary>How typed pitches are read: what a bare number means, and the period at which pitches repeat.</summary>
/// <param name="UnitCents">The size of a bare 1.</param>
internal sealed partial record PitchNotation(double UnitCents, double? PeriodCents)
{
    // No one counts more steps in an octave, or uses a shorter period.
    private const double LeastPeriodCents = 400;
    private const double MostCents = 100_000;

    public string UnitName => UnitCents switch { 1 => "cents", 100 => "semitones", _ => $"steps of {UnitCents:0.###} cents" };

    /// <summary>Pitches are rounded to the cent, as in the paper, unless that would spoil steps of another size or a finer smoothing.</summary>
    public double GridCents(double sigmaCents) => double.IsInteger(UnitCents) && sigmaCents >= 1 ? 1 : 0;

    /// <summary>
    /// A bare period below 400 counts the steps in an octave, and any other is an interval, with bare numbers in cents.
    /// Without either, bare numbers are semitones, unless one is too large for a MIDI key.
    /// </summary>
    /// <param name="period">A pitch, <c>none</c>, or null for the period of the Scala files among the lists, or else the octave.</param>
    public static PitchNotation For(string? period, params string[] lists)
    {
        if (period is not (null or "none"))
        {
            double cents = new PitchNotation(1, null).CentsOf(period) is double given and >= 1 ? given
                : throw new InputException($"period {TextFile.Quote(period)}", "expected steps in an octave (12), cents (1200), a ratio (3/1) or none");
            return Number(period) < LeastPeriodCents ? new PitchNotation(1200 / cents, 1200) : new PitchNotation(1, cents);
        }

        bool isCents = lists.Where(list => !IsFile(list)).SelectMany(Words).Any(word => Number(word.Split('@')[0]) is > 127 or < -127);
        double[] periods = period is null ? [.. lists.Where(IsFile).Select(path => Math.Abs(ScalaScale.Read(path).Cents[^1]))] : [];
        if (periods.Length > 1 && periods.Max() - periods.Min() > 0.01)
        {
            throw new InputException(string.Join(" and ", lists), $"the scales repeat at {periods.Min():0.###} and {periods.Max():0.###} cents; choose with --period");
        }

        return new PitchNotation(isCents ? 1 : 100, period is null ? periods.FirstOrDefault(1200) : null);
    }

    /// <summary>Reads a name such as <c>F# minor</c>, <c>Bb</c> or <c>Am</c>.</summary>
    public static MusicalKey ParseKey(string text) => KeyName().Match(text.Trim()) is { Success: true } match && NoteCents(match.Groups["note"].Value) is double cents
        ? new MusicalKey((((int)cents / 100) + 120) % 12, match.Groups["minor"].Success)
        : throw new InputException($"key {TextFile.Quote(text)}", "expected a name such as \"E major\" or \"F# minor\"");

    /// <summary>Reads a list of pitches, a chord such as 4:5:6, or a Scala file. A pitch may carry a weight, as in <c>7@0.5</c>.</summary>
    public Tone[] Parse(string list)
    {
        if (!IsFile(list))
        {
            if (list.Trim().Contains(' ') && DecimalComma().IsMatch(list))
            {
                throw new InputException(TextFile.Quote(list), "a comma within a number is unclear; write decimals with a point");
            }

            Tone[] tones = [.. Words(list).SelectMany(ParseWord)];
            return tones.Length > 0 ? tones : throw new InputException(TextFile.Quote(list), "the list holds no pitch");
        }

        // Where pitches repeat, the last of a scale is its tonic again.
        IReadOnlyList<double> cents = ScalaScale.Read(list).Cents;
        return [.. cents.Prepend(0).SkipLast(PeriodCents is null ? 0 : 1).Select(each => new Tone(each))];
    }

    private static bool IsFile(string list) => Path.GetExtension(list).ToLowerInvariant() is ".scl" or ".ascl" or ".tun"
        || (File.Exists(list) && new PitchNotation(1, null).CentsOf(list) is null);

    private static string[] Words(string list) => list.Replace('\u2212', '-').Split([' ', '\t', '\r', '\n', '\u00A0', ',', ';', '(', ')', '[', ']', '{', '}'], StringSplitOptions.RemoveEmptyEntries);

    private static double? Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static double? Ratio(string over, string under) =>
        Number(over) is double a and > 0 && Number(under) is double b and > 0 ? Models.Pitch.CentsOfRatio(a / b) : null;

    // Without an octave, C is 0; with one, a note is its MIDI key, so that C4 is 60 semitones.
    private static double? NoteCents(string word)
    {
        Match match = NoteName().Match(word);
        string signs = match.Groups["signs"].Value;
        return !match.Success ? null : 100 * ("C D EF G A B".IndexOf(char.ToUpperInvariant(word[0]))
            + signs.Sum(sign => sign is '#' or '♯' ? 1 : -1) + (12 * ((Number(match.Groups["octave"].Value) ?? -1) + 1)));
    }

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DecimalComma();

    [GeneratedRegex("^[A-Ga-g](?<signs>[#♯b♭]{0,3})(?<octave>-?[0-9])?$")]
    private static partial Regex NoteName();

    [GeneratedRegex("^(?<note>[A-G][#♯b♭]?)[ -]*(major|(?<minor>minor|(?-i:m)))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex KeyName();

    private IEnumerable<Tone> ParseWord(string word)
    {
        string[] parts = word.Split('@', 2), terms = parts[0].Split(':');
        double weight = parts.Length == 1 ? 1 : Number(parts[1]) is double given and (0 or (>= 1e-6 and <= 1e6)) ? given
            : throw new InputException(TextFile.Quote(word), "expected a weight after @, 0 or from 0.000001 to 1000000");
        return terms.Select(term => new Tone(
            CentsOf(terms.Length == 1 ? term : $"{term}/{terms[0]}")
                ?? throw new InputException(TextFile.Quote(word), $"expected a pitch within {MostCents} cents, such as 7, 702c, 3/2, 11\\19 or G4, or a Scala file"),
            weight));
    }

    private double? CentsOf(string word)
    {
        double? cents = word.Split('/') is [var over, var under] ? Ratio(over, under)
            : word.Split('\\') is [var steps, var division] ? 1200 * Number(steps) / Number(division)
            : (Number(word) * UnitCents) ?? NoteCents(word) ?? (word.EndsWith('c') ? Number(word[..^1]) : null);
        return cents is >= -MostCents and <= MostCents ? cents : null;
    }
}
