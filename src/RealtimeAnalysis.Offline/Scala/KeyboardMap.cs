using System.Globalization;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Offline.Scala;

/// <summary>A Scala <c>.kbm</c> file: which degree of a scale each MIDI key plays, and at what pitch.</summary>
/// <remarks>Any thread but an audio thread. Once made it does not change, so threads may share it.</remarks>
public sealed class KeyboardMap
{
    // Files place the tonic and the reference a little outside MIDI's range, to reach other registers.
    private const int LowestKey = -256;
    private const int HighestKey = 383;

    private readonly int?[] degrees = [];
    private readonly int firstKey;
    private readonly int lastKey = 127;
    private readonly int tonicKey = 60;
    private readonly int referenceKey = 60;
    private readonly double referenceHertz = TemperedHertz(60);
    private readonly int octaveDegree;

    internal KeyboardMap(ScalaLines lines)
    {
        degrees = new int?[lines.NextInteger("the size of the map", 0, ScalaScale.MostPitches)];
        firstKey = lines.NextInteger("the first key", LowestKey, HighestKey);
        lastKey = lines.NextInteger("the last key", firstKey, HighestKey);
        tonicKey = lines.NextInteger("the middle key", LowestKey, HighestKey);
        referenceKey = lines.NextInteger("the reference key", LowestKey, HighestKey);
        string line = lines.NextFilled("the reference frequency");
        if (!double.TryParse(ScalaLines.FirstWord(line), NumberStyles.Float, CultureInfo.InvariantCulture, out referenceHertz) || referenceHertz is not (>= 0.001 and <= 1e6))
        {
            throw lines.Unexpected(line, "the reference frequency, from 0.001 to 1000000 Hz with a point for decimals");
        }

        octaveDegree = lines.NextInteger("the degree of the formal octave", 0, ScalaScale.MostPitches);

        // Keys that are left out at the end stay silent.
        for (int index = 0; index < degrees.Length && (index == 0 || !lines.IsAtEnd); index++)
        {
            string expected = $"entry {index + 1} of {degrees.Length} (x for a silent key)";
            line = index == 0 ? lines.NextFilled(expected) : lines.Next(expected);
            degrees[index] = ScalaLines.FirstWord(line) is "x" or "X" ? null : lines.Integer(line, expected, -ScalaScale.MostPitches, ScalaScale.MostPitches);
        }

        if (degrees.Length > 0 && degrees.All(degree => degree is null))
        {
            throw lines.Error("every key of the map is silent");
        }
    }

    private KeyboardMap()
    {
    }

    /// <summary>Consecutive degrees from middle C, one of which has a given pitch.</summary>
    internal KeyboardMap(int referenceDegree, double hertz) => (referenceKey, referenceHertz) = (tonicKey + referenceDegree, hertz);

    internal static KeyboardMap Linear { get; } = new();

    /// <summary>Reads a keyboard map.</summary>
    /// <exception cref="InputException">The file cannot be read; the message names the line.</exception>
    public static KeyboardMap Read(string path) => new(ScalaLines.Of(path));

    /// <summary>Keys outside the map's range are not retuned.</summary>
    internal double HertzOf(int key, ScalaScale scale) =>
        key < firstKey || key > lastKey
            ? TemperedHertz(key)
            : referenceHertz * Pitch.RatioOfCents(CentsOf(key, scale) - ReferenceCents(scale));

    private static double TemperedHertz(int key) => Pitch.HertzOfKey<double>(key);

    private double CentsOf(int key, ScalaScale scale)
    {
        if (degrees.Length == 0)
        {
            return scale.CentsOf(key - tonicKey);
        }

        int octaves = (int)Math.Floor((double)(key - tonicKey) / degrees.Length);
        return degrees[key - tonicKey - (octaves * degrees.Length)] is int degree
            ? scale.CentsOf(degree) + (octaves * scale.CentsOf(octaveDegree == 0 ? scale.Cents.Count : octaveDegree))
            : double.NaN;
    }

    // A silent reference key lies in proportion between its sounding neighbours.
    private double ReferenceCents(ScalaScale scale)
    {
        int below = Sounding(-1), above = Sounding(1);
        return double.Lerp(CentsOf(below, scale), CentsOf(above, scale), (double)(referenceKey - below) / Math.Max(1, above - below));

        int Sounding(int step)
        {
            int key = referenceKey;
            while (double.IsNaN(CentsOf(key, scale)))
            {
                key += step;
            }

            return key;
        }
    }
}
