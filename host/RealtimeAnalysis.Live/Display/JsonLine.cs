using System.Buffers;
using System.Text.Json;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link.Formats;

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
        ReadingJson.Write(json, frame);
        json.WriteNumber("lost"u8, frame.LostFrames);
        json.WriteNumber("allocated"u8, GC.GetTotalAllocatedBytes());
        json.WriteEndObject();
        json.Flush();
        buffer.Write("\n"u8);
        return buffer.WrittenSpan;
    }

    public void Dispose() => json.Dispose();
}
