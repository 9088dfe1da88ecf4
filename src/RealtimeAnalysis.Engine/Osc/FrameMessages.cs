using System.Globalization;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Osc;

/// <summary>A frame as live-coders get it.</summary>
internal static class FrameMessages
{
    /// <summary>OSC has no finite way to say that a class never dies, and no height is negative.</summary>
    public const float Never = -1;

    private const int TidalNotes = 8;

    public static void WritePlain(OscWriter writer, in Frame frame)
    {
        writer.Begin(Addresses.Roughness, "f"u8).Float(frame.Roughness);
        writer.Begin(Addresses.Chroma, [], "f"u8, 12).Floats(frame.Chroma);
        writer.Begin(Addresses.Heights, [], "f"u8, 12).Floats(frame.Heights);
        for (int degree = 0; degree < TonnetzDiagrams.Degrees; degree++)
        {
            writer.Begin(Addresses.Diagram, [], "ff"u8, frame.Diagrams[degree].Length, degree == 0 ? "0" : degree == 1 ? "1" : "2");
            foreach (PersistencePoint point in frame.Diagrams[degree])
            {
                writer.Float((float)point.Birth).Float(double.IsFinite(point.Death) ? (float)point.Death : Never);
            }
        }

        writer.Begin(Addresses.Key, "is"u8).Int(frame.KeyTonic).Text(frame.KeyTonic == Frame.NoKey ? "none"u8 : frame.IsMinor ? "minor"u8 : "major"u8);
        writer.Begin(Addresses.Reference, "f"u8).Float(frame.ReferenceHertz);
        writer.Begin(Addresses.Affinity, "f"u8).Float(frame.Affinity);
        writer.Begin(Addresses.Notes, [], "iff"u8, frame.NoteCount);
        foreach (TunedNote note in frame.Notes)
        {
            writer.Int(note.Key).Float(note.Cents).Float(note.Hertz);
        }
    }

    /// <summary>Tidal takes one named number a message, and nothing else.</summary>
    public static void WriteTidal(OscWriter writer, in Frame frame)
    {
        Control(writer, "roughness"u8, frame.Roughness);
        Control(writer, "affinity"u8, frame.Affinity);
        Control(writer, "reference"u8, frame.ReferenceHertz);
        Control(writer, "tonic"u8, frame.KeyTonic);
        Control(writer, "minor"u8, frame.IsMinor ? 1 : 0);
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            Control(writer, "chroma"u8, pitchClass, frame.Chroma[pitchClass]);
            Control(writer, "height"u8, pitchClass, frame.Heights[pitchClass]);
        }

        Control(writer, "pieces"u8, frame.Diagrams[0].Length);
        Control(writer, "loops"u8, frame.Diagrams[1].Length);
        int lasting = 0;
        foreach (PersistencePoint point in frame.Diagrams[1])
        {
            if (!double.IsFinite(point.Death))
            {
                Control(writer, "loop"u8, lasting++, (float)point.Birth);
            }
        }

        Control(writer, "notes"u8, frame.NoteCount);
        for (int at = 0; at < Math.Min(frame.NoteCount, TidalNotes); at++)
        {
            Control(writer, "note"u8, at, frame.Notes[at].Key + (frame.Notes[at].Cents / 100));
        }
    }

    private static void Control(OscWriter writer, ReadOnlySpan<byte> name, float value) => writer.Begin(Addresses.Tidal, "sf"u8).Text(name).Float(value);

    private static void Control(OscWriter writer, ReadOnlySpan<byte> name, int index, float value)
    {
        Span<byte> numbered = stackalloc byte[16];
        name.CopyTo(numbered);
        index.TryFormat(numbered[name.Length..], out int digits, default, CultureInfo.InvariantCulture);
        Control(writer, numbered[..(name.Length + digits)], value);
    }
}
