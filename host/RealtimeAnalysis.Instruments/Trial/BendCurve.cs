using System.Text.Json;
using System.Text.Json.Serialization;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>
/// The pitch that each bend gives, as straight lines between measured points. One range would not do: some instruments
/// bend further up than down, or evenly in hertz, and such a one misses a third by most of a cent.
/// </summary>
/// <param name="points">At least two, rising in both bend and cents.</param>
[JsonConverter(typeof(BendCurveJson))]
internal sealed class BendCurve((int Bend, double Cents)[] points)
{
    public const int Lowest = -8192, Highest = 8191;

    public ReadOnlySpan<(int Bend, double Cents)> Points => points;

    /// <summary>As far as the wheel would reach at the slope that it has overall.</summary>
    public double RangeSemitones =>
        (points[^1].Cents - points[0].Cents) / (points[^1].Bend - points[0].Bend) * -Lowest / 100;

    public static BendCurve Even(double rangeSemitones) =>
        new([(Lowest, -100 * rangeSemitones), (-Lowest, 100 * rangeSemitones)]);

    /// <summary>Null unless the points rise.</summary>
    public static BendCurve? Through(IEnumerable<(int Bend, double Cents)> measured)
    {
        (int Bend, double Cents)[] sorted = [.. measured.DistinctBy(point => point.Bend).OrderBy(point => point.Bend)];
        bool rises = sorted.Length > 1 && sorted.All(point => double.IsFinite(point.Cents))
            && sorted.Zip(sorted[1..]).All(pair => pair.First.Cents < pair.Second.Cents);
        return rises ? new BendCurve(sorted) : null;
    }

    /// <summary>Clamped at the wheel's ends. Any thread.</summary>
    public int BendFor(double cents)
    {
        int upper = 1;
        while (upper < points.Length - 1 && points[upper].Cents < cents)
        {
            upper++;
        }

        ((int lowBend, double lowCents), (int highBend, double highCents)) = (points[upper - 1], points[upper]);
        double bend = lowBend + ((cents - lowCents) / (highCents - lowCents) * (highBend - lowBend));
        return (int)Math.Clamp(Math.Round(bend), Lowest, Highest);
    }
}

/// <summary>A curve as one list of numbers: a bend, its cents, the next bend, and so on.</summary>
internal sealed class BendCurveJson : JsonConverter<BendCurve>
{
    public override BendCurve Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        List<double> numbers = [];
        bool isList = reader.TokenType == JsonTokenType.StartArray;
        while (isList && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            numbers.Add(reader.GetDouble());
        }

        return BendCurve.Through(
            numbers.Chunk(2).Select(pair => ((int)pair[0], pair[^1]))) ?? throw new JsonException();
    }

    public override void Write(Utf8JsonWriter writer, BendCurve value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach ((int bend, double cents) in value.Points)
        {
            writer.WriteNumberValue(bend);
            writer.WriteNumberValue(Math.Round(cents, 3));
        }

        writer.WriteEndArray();
    }
}
