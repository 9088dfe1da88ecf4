using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Link.Formats;

/// <summary>
/// Readings as members of a JSON object. A number that is not finite is null. Nothing here allocates.
/// </summary>
/// <remarks>Any thread but the audio thread.</remarks>
[Experimental("RTA001")]
public static class ReadingJson
{
    /// <summary>Writes every reading of a frame.</summary>
    public static void Write(Utf8JsonWriter json, in Frame frame)
    {
        Span<float> room = stackalloc float[Reading.MostNumbers];
        foreach (Reading reading in Readings.All)
        {
            Write(json, reading, reading.Of(frame, room));
        }
    }

    /// <summary>Writes one reading, under its name; the key is two members, <c>tonic</c> and <c>mode</c>.</summary>
    public static void Write(Utf8JsonWriter json, Reading reading, ReadOnlySpan<float> numbers)
    {
        json.WritePropertyName(reading.Shape == ReadingShape.Key ? "tonic" : reading.Name);
        switch (reading.Shape)
        {
            case ReadingShape.Number:
                WriteNumber(json, numbers[0]);
                break;
            case ReadingShape.PitchClasses:
                WriteArray(json, numbers);
                break;
            case ReadingShape.Record:
                WriteRecord(json, reading.Fields, numbers);
                break;
            case ReadingShape.List:
                json.WriteStartArray();
                for (; !numbers.IsEmpty; numbers = numbers[reading.Fields.Length..])
                {
                    WriteRecord(json, reading.Fields, numbers);
                }

                json.WriteEndArray();
                break;
            case ReadingShape.Key:
                bool isKnown = numbers[0] != Frame.NoKey;
                WriteNumber(json, isKnown ? numbers[0] : float.NaN);
                json.WriteString("mode", !isKnown ? null : numbers[1] != 0 ? "minor" : "major");
                break;
            case ReadingShape.Diagrams:
                WriteDiagrams(json, numbers);
                break;
        }
    }

    private static void WriteDiagrams(Utf8JsonWriter json, ReadOnlySpan<float> numbers)
    {
        json.WriteStartArray();
        for (int degree = 0; degree < TonnetzDiagrams.Degrees; degree++)
        {
            json.WriteStartArray();
            ReadOnlySpan<float> points = DiagramNumbers.OfDegree(numbers, degree);
            for (; points is [_, float birth, float death, ..]; points = points[3..])
            {
                WriteArray(json, [birth, death == Reading.Never ? float.NaN : death]);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private static void WriteRecord(Utf8JsonWriter json, string[] fields, ReadOnlySpan<float> numbers)
    {
        json.WriteStartObject();
        for (int field = 0; field < fields.Length; field++)
        {
            json.WritePropertyName(fields[field]);
            WriteNumber(json, numbers[field]);
        }

        json.WriteEndObject();
    }

    private static void WriteArray(Utf8JsonWriter json, ReadOnlySpan<float> numbers)
    {
        json.WriteStartArray();
        foreach (float number in numbers)
        {
            WriteNumber(json, number);
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, float number)
    {
        if (float.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
