namespace RealtimeAnalysis.Offline.Scala;

/// <summary>A scale from a Scala <c>.scl</c> file.</summary>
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

    internal ScalaScale(ScalaLines lines)
    {
        lines.SkipLeadingBlanks();
        Description = lines.Next("the description");
        cents = new double[lines.NextInteger("the number of pitches", 1, MostPitches)];
        for (int index = 0; index < cents.Length; index++)
        {
            string expected = $"pitch {index + 1} of {cents.Length}", line = index == 0 ? lines.NextFilled(expected) : lines.Next(expected);
            cents[index] = ScalaPitch.Parse(line) ?? throw lines.Unexpected(line, $"{expected}, in cents with a point (701.955) or as a positive ratio (3/2)");
        }
    }

    /// <summary>The file's line of description; it may be empty.</summary>
    public string Description { get; }

    /// <summary>The pitches above the tonic, as the file lists them. The last is the period at which the scale repeats.</summary>
    public IReadOnlyList<double> Cents => cents;

    /// <summary>Reads a scale of up to 100,000 pitches.</summary>
    /// <exception cref="InputException">The file cannot be read; the message names the line.</exception>
    public static ScalaScale Read(string path) => new(ScalaLines.Of(path));

    /// <summary>The pitch of each of the 128 MIDI keys in hertz, and NaN for a key that the map leaves silent.</summary>
    /// <param name="map">Without one, keys take consecutive degrees from middle C at its equal-tempered pitch.</param>
    public double[] Frequencies(KeyboardMap? map = null) => [.. Enumerable.Range(0, 128).Select(key => (map ?? KeyboardMap.Linear).HertzOf(key, this))];

    /// <summary>Any degree, counted from the tonic through as many periods as it takes.</summary>
    internal double CentsOf(int degree)
    {
        int periods = (int)Math.Floor((double)degree / cents.Length), within = degree - (periods * cents.Length);
        return (periods * cents[^1]) + (within == 0 ? 0 : cents[within - 1]);
    }
}
