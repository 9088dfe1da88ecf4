using System.Globalization;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Offline.Scala;

/// <summary>A scale from a Scala <c>.scl</c>, Ableton <c>.ascl</c> or AnaMark <c>.tun</c> file, told by its content.</summary>
/// <remarks>Any thread but an audio thread. Once made it does not change, so threads may share it.</remarks>
/// <example>
/// <code>
/// engine.SetKeyFrequencies("Meantone", ScalaScale.Read("meantone.scl").Frequencies());
/// engine.SetParameter(ParameterId.Mode, (int)TuningMode.Scale);
/// </code>
/// </example>
public sealed class ScalaScale
{
    internal const int MostPitches = 100_000;

    private readonly double[] cents;
    private readonly double[]? ownHertz;

    internal ScalaScale(ScalaLines lines)
    {
        if (AnaMarkTuning.Fits(lines))
        {
            AnaMarkTuning tuning = new(lines);
            (Description, cents, ownHertz) = (tuning.Name, tuning.Degrees, tuning.Hertz);
            return;
        }

        lines.SkipLeadingBlanks();
        Description = lines.Next("the description");
        cents = new double[lines.NextInteger("the number of pitches", 1, MostPitches)];
        for (int index = 0; index < cents.Length; index++)
        {
            string expected = $"pitch {index + 1} of {cents.Length}", line = index == 0 ? lines.NextFilled(expected) : lines.Next(expected);
            cents[index] = ScalaPitch.Parse(line) ?? throw lines.Unexpected(line, $"{expected}, in cents with a point (701.955) or as a positive ratio (3/2)");
        }

        ownHertz = AbletonMap(lines) is { } map ? Frequencies(map) : null;
    }

    /// <summary>The file's line of description; it may be empty.</summary>
    public string Description { get; }

    /// <summary>The pitches above the tonic, as the file lists them. The last is the period at which the scale repeats.</summary>
    public IReadOnlyList<double> Cents => cents;

    /// <summary>Whether the file gives the keys their pitches itself.</summary>
    internal bool HasOwnPitch => ownHertz is not null;

    /// <summary>Reads a scale of up to 100,000 pitches.</summary>
    /// <exception cref="InputException">The file cannot be read; the message names the line.</exception>
    public static ScalaScale Read(string path) => new(ScalaLines.Of(path));

    /// <summary>The pitch of each of the 128 MIDI keys in hertz, and NaN for a key that the map leaves silent.</summary>
    /// <param name="map">Without one, keys take consecutive degrees from middle C at its equal-tempered pitch, unless the file gives a pitch.</param>
    public double[] Frequencies(KeyboardMap? map = null) =>
        map is null && ownHertz is not null ? [.. ownHertz] : [.. Enumerable.Range(0, 128).Select(key => (map ?? KeyboardMap.Linear).HertzOf(key, this))];

    /// <summary>Any degree, counted from the tonic through as many periods as it takes.</summary>
    internal double CentsOf(int degree)
    {
        int periods = (int)Math.Floor((double)degree / cents.Length), within = degree - (periods * cents.Length);
        return (periods * cents[^1]) + (within == 0 ? 0 : cents[within - 1]);
    }

    /// <summary>Ableton's comment gives an octave, a degree and its hertz. Files call middle C's octave 3 or 4, so the hertz decide.</summary>
    private KeyboardMap? AbletonMap(ScalaLines lines)
    {
        const int MiddleC = 60;
        foreach (string line in lines.Each().Where(line => line.StartsWith('!')))
        {
            string[] words = line[1..].ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is not ["@ABL", "REFERENCE_PITCH", ..])
            {
                continue;
            }

            if (words is not [_, _, var octave, var degree, var pitch, ..]
                || !double.TryParse(pitch, NumberStyles.Float, CultureInfo.InvariantCulture, out double hertz) || hertz is not (>= 0.001 and <= 1e6))
            {
                throw lines.Unexpected(string.Join(' ', words[2..]), "an octave, a degree and its hertz, with a point for decimals");
            }

            _ = lines.Integer(octave, "an octave", -100, 100);
            int step = lines.Integer(degree, "a degree", 0, cents.Length - 1);
            double above = Pitch.CentsAboveKey(hertz, MiddleC) - CentsOf(step);
            int periods = cents[^1] == 0 ? 0 : (int)Math.Clamp(Math.Round(above / cents[^1]), -100, 100);
            return new KeyboardMap((periods * cents.Length) + step, hertz);
        }

        return null;
    }
}
