using System.Globalization;
using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Offline.Scala;

/// <summary>A pitch as Scala writes it: cents if it has a point, else a ratio or a whole number. Text after it is ignored.</summary>
internal static partial class ScalaPitch
{
    private const double MostCents = 1e6;

    /// <summary>The cents, or null for what is no pitch.</summary>
    public static double? Parse(string text)
    {
        Match match = Syntax().Match(text.Replace('\u2212', '-'));
        double cents = !match.Success ? double.NaN
            : match.Groups["cents"].Success ? double.Parse(match.Groups["cents"].ValueSpan, CultureInfo.InvariantCulture)
            : 1200 * (Log2(match.Groups["over"].ValueSpan) - (match.Groups["under"].Success ? Log2(match.Groups["under"].ValueSpan) : 0));
        return Math.Abs(cents) <= MostCents ? cents : null;
    }

    // Of a number of any length, the leading digits give all that a double can hold.
    private static double Log2(ReadOnlySpan<char> digits)
    {
        digits = digits.TrimStart('0');
        int kept = Math.Min(digits.Length, 300);
        return kept == 0 ? double.NaN : Math.Log2(double.Parse(digits[..kept], CultureInfo.InvariantCulture)) + ((digits.Length - kept) * Math.Log2(10));
    }

    // What may follow is limited, so that 7//4, 701,955, 3.5/2 and 7\12 are errors rather than other pitches.
    [GeneratedRegex(@"^(?>(?<cents>[-+]?([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)|\+?(?<over>[0-9]+)(\s*/\s*(?<under>[0-9]+))?)(?!\s*(/(?!/\s*[^\s0-9])|\\)|[.,:'][0-9]|\.|[eE^*][-+]?[0-9])(?(cents)|(?!\p{L}))", RegexOptions.ExplicitCapture)]
    private static partial Regex Syntax();
}
