using System.Text.Encodings.Web;
using System.Text.Json;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Cli.Output;

/// <summary>JSON on standard output, streamed. A number that is not finite is written as null.</summary>
internal static class Json
{
    public static void Print(Action<Utf8JsonWriter> write)
    {
        using Stream output = Terminal.OpenOutput();
        using (Utf8JsonWriter json = new(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(json);
        }

        output.Write("\n"u8);
    }

    public static void PrintObject(Action<Utf8JsonWriter> writeMembers) => Print(json =>
    {
        json.WriteStartObject();
        writeMembers(json);
        json.WriteEndObject();
    });

    /// <summary>Starts a member, whose value comes next.</summary>
    public static Utf8JsonWriter Key(this Utf8JsonWriter json, string name)
    {
        json.WritePropertyName(name);
        return json;
    }

    public static void Number(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void Numbers(this Utf8JsonWriter json, IEnumerable<double> values) => json.List(values, json.Number);

    public static void List<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray();
        foreach (T item in items)
        {
            writeItem(item);
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> writeMembers) => json.List(items, item =>
    {
        json.WriteStartObject();
        writeMembers(item);
        json.WriteEndObject();
    });

    public static void Diagrams(this Utf8JsonWriter json, TonnetzDiagrams diagrams) =>
        json.List(Enumerable.Range(0, TonnetzDiagrams.Degrees), degree => json.List(diagrams[degree].ToArray(), point => json.Numbers([point.Birth, point.Death])));
}
