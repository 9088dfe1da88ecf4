using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Link.Formats;

/// <summary>Readings in OSC's plain form: one message for each, or for each diagram.</summary>
internal static class ReadingOsc
{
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
        if (reading.Shape == ReadingShape.Diagrams)
        {
            WriteDiagrams(writer, reading, numbers);
        }
        else if (reading.Shape == ReadingShape.Key)
        {
            writer.Begin(Addresses.Reading, "is"u8, name: reading.Name).Int((int)numbers[0])
                .Text(numbers[0] == Frame.NoKey ? "none"u8 : numbers[1] != 0 ? "minor"u8 : "major"u8);
        }
        else if (reading.HoldsNotes)
        {
            writer.Begin(Addresses.Reading, [], "iff"u8, numbers.Length / 3, reading.Name);
            for (; !numbers.IsEmpty; numbers = numbers[3..])
            {
                writer.Int((int)numbers[0]).Floats(numbers[1..3]);
            }
        }
        else
        {
            writer.Begin(Addresses.Reading, [], "f"u8, numbers.Length, reading.Name).Floats(numbers);
        }
    }

    private static void WriteDiagrams(OscWriter writer, Reading reading, ReadOnlySpan<float> numbers)
    {
        Span<char> name = stackalloc char[reading.ItemName.Length + 2];
        reading.ItemName.CopyTo(name);
        for (int degree = 0; degree < TonnetzDiagrams.Degrees; degree++)
        {
            (name[^2], name[^1]) = ('/', (char)('0' + degree));
            ReadOnlySpan<float> points = DiagramNumbers.OfDegree(numbers, degree);
            writer.Begin(Addresses.Reading, [], "ff"u8, points.Length / 3, name);
            for (; !points.IsEmpty; points = points[3..])
            {
                writer.Floats(points[1..3]);
            }
        }
    }
}
