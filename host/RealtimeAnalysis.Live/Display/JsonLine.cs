using System.Buffers;
using System.Text.Json;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Live.Display;

/// <summary>A frame as one line of JSON, written without allocating.</summary>
internal sealed class JsonLine : IDisposable
{
    private readonly ArrayBufferWriter<byte> buffer = new(1 << 15);
    private readonly Utf8JsonWriter json;

    public JsonLine() => json = new Utf8JsonWriter(buffer);

    /// <summary>Good until the next call.</summary>
    public ReadOnlySpan<byte> Of(in Frame frame)
    {
        buffer.ResetWrittenCount();
        json.Reset();
        json.WriteStartObject();
        json.WriteNumber("time"u8, Math.Round(frame.Seconds, 6));
        Write("roughness"u8, frame.Roughness);
        Write("chroma"u8, frame.Chroma);
        Write("heights"u8, frame.Heights);
        WriteDiagrams(frame.Diagrams);
        if (frame.KeyTonic == Frame.NoKey)
        {
            json.WriteNull("tonic"u8);
            json.WriteNull("mode"u8);
        }
        else
        {
            json.WriteNumber("tonic"u8, frame.KeyTonic);
            json.WriteString("mode"u8, frame.IsMinor ? "minor"u8 : "major"u8);
        }

        Write("reference"u8, frame.ReferenceHertz);
        Write("affinity"u8, frame.Affinity);
        WriteNotes(frame.Notes);
        json.WriteNumber("lost"u8, frame.LostFrames);
        json.WriteNumber("allocated"u8, GC.GetTotalAllocatedBytes());
        json.WriteEndObject();
        json.Flush();
        buffer.Write("\n"u8);
        return buffer.WrittenSpan;
    }

    public void Dispose() => json.Dispose();

    private void WriteDiagrams(in TonnetzDiagrams diagrams)
    {
        json.WriteStartArray("diagrams"u8);
        for (int degree = 0; degree < TonnetzDiagrams.Degrees; degree++)
        {
            json.WriteStartArray();
            foreach (var point in diagrams[degree])
            {
                Write([(float)point.Birth, (float)point.Death]);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private void WriteNotes(ReadOnlySpan<TunedNote> notes)
    {
        json.WriteStartArray("notes"u8);
        foreach (var note in notes)
        {
            json.WriteStartObject();
            json.WriteNumber("key"u8, note.Key);
            Write("cents"u8, note.Cents);
            Write("hertz"u8, note.Hertz);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void Write(ReadOnlySpan<byte> name, float value)
    {
        json.WritePropertyName(name);
        Write(value);
    }

    private void Write(ReadOnlySpan<byte> name, ReadOnlySpan<float> values)
    {
        json.WritePropertyName(name);
        Write(values);
    }

    private void Write(ReadOnlySpan<float> values)
    {
        json.WriteStartArray();
        foreach (float value in values)
        {
            Write(value);
        }

        json.WriteEndArray();
    }

    private void Write(float value)
    {
        if (float.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
