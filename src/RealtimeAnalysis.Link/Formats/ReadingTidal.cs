using System.Globalization;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link.Osc;

namespace RealtimeAnalysis.Link.Formats;

/// <summary>Readings for Tidal, which takes one named number a message and nothing else.</summary>
internal static class ReadingTidal
{
    private const int MostItems = 8, NoIndex = -1;

    public static void Write(OscWriter writer, in Frame frame)
    {
        Span<float> room = stackalloc float[Reading.MostNumbers];
        foreach (Reading reading in Readings.All)
        {
            Write(writer, reading, reading.Of(frame, room));
        }
    }

    public static void Write(OscWriter writer, Reading reading, ReadOnlySpan<float> numbers)
    {
        switch (reading.Shape)
        {
            case ReadingShape.Number:
                Control(writer, numbers[0], reading.Name);
                break;
            case ReadingShape.PitchClasses:
                for (int pitchClass = 0; pitchClass < numbers.Length; pitchClass++)
                {
                    Control(writer, numbers[pitchClass], reading.ItemName, pitchClass);
                }

                break;
            case ReadingShape.Record:
                WriteRecord(writer, reading, numbers, NoIndex);
                break;
            case ReadingShape.List:
                WriteList(writer, reading, numbers);
                break;
            case ReadingShape.Key:
                Control(writer, numbers[0], "tonic");
                Control(writer, numbers[1], "minor");
                break;
            case ReadingShape.Diagrams:
                WriteDiagrams(writer, numbers);
                break;
        }
    }

    private static void WriteList(OscWriter writer, Reading reading, ReadOnlySpan<float> numbers)
    {
        int width = reading.Fields.Length, count = numbers.Length / width;
        Control(writer, count, reading.Name);
        for (int item = 0; item < Math.Min(count, MostItems); item++)
        {
            ReadOnlySpan<float> fields = numbers.Slice(item * width, width);
            if (reading.HoldsNotes)
            {
                Control(writer, fields[0] + (fields[1] / 100), reading.ItemName, item);
            }
            else
            {
                WriteRecord(writer, reading, fields, item);
            }
        }
    }

    private static void WriteRecord(OscWriter writer, Reading reading, ReadOnlySpan<float> numbers, int index)
    {
        for (int field = 0; field < numbers.Length; field++)
        {
            Control(writer, numbers[field], reading.ItemName, index, reading.Fields[field]);
        }
    }

    private static void WriteDiagrams(OscWriter writer, ReadOnlySpan<float> numbers)
    {
        ReadOnlySpan<float> loops = DiagramNumbers.OfDegree(numbers, 1);
        Control(writer, DiagramNumbers.OfDegree(numbers, 0).Length / 3, "pieces");
        Control(writer, loops.Length / 3, "loops");
        for (int lasting = 0; loops is [_, float birth, float death, ..]; loops = loops[3..])
        {
            if (death == Reading.Never)
            {
                Control(writer, birth, "loop", lasting++);
            }
        }
    }

    /// <summary>Names the number as in <c>roughness</c>, <c>note0</c> or <c>beat0_rate</c>.</summary>
    private static void Control(OscWriter writer, float value, string name, int index = NoIndex, string field = "")
    {
        Span<char> text = stackalloc char[name.Length + 3 + field.Length];
        int length = name.Length, digits = 0;
        name.CopyTo(text);
        _ = index != NoIndex && index.TryFormat(text[length..], out digits, default, CultureInfo.InvariantCulture);
        length += digits;
        if (field.Length > 0)
        {
            text[length++] = '_';
            field.CopyTo(text[length..]);
        }

        writer.Begin(Addresses.Tidal, "sf"u8).Text(text[..(length + field.Length)]).Float(value);
    }
}
