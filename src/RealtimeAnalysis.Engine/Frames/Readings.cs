using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>What the engine tells its users of each frame. Names are released, and a new row goes last, as its CSV columns do.</summary>
/// <remarks>Any thread but the audio thread.</remarks>
[Experimental("RTA001")]
public static class Readings
{
    private static readonly Reading[] Table =
    [
        Reading.Number("roughness", (ref Frame frame) => ref frame.Roughness) with { IsInRecordings = true },
        Reading.PitchClasses("chroma", (ref Frame frame) => frame.Chroma) with { IsInRecordings = true },
        Reading.PitchClasses("heights", (ref Frame frame) => frame.Heights) with { ItemName = "height" },
        new("diagrams", ReadingShape.Diagrams) { ItemName = "diagram", Get = GetDiagrams, Set = SetDiagrams },
        new("key", ReadingShape.Key) { Get = GetKey, Set = SetKey },
        Reading.Number("reference", (ref Frame frame) => ref frame.ReferenceHertz),
        Reading.Number("affinity", (ref Frame frame) => ref frame.Affinity),
        new("notes", ReadingShape.List)
        {
            ItemName = "note", Fields = ["key", "cents", "hertz"], MostItems = Frame.MostNotes, HoldsNotes = true,
            Get = GetNotes, Set = SetNotes,
        },
        Reading.Number("noisiness", (ref Frame frame) => ref frame.Noisiness) with { IsInRecordings = true },
        Reading.List<Beat>("beats", "beat", ["hertz", "rate", "depth"], (ref Frame frame) => frame.BeatSpace, (ref Frame frame) => ref frame.BeatCount)
            with { IsInRecordings = true },
        Reading.Record("standard", ["hertz", "confidence"], (ref Frame frame) => ref frame.Standard),
    ];

    /// <summary>In the order in which they are sent.</summary>
    public static ReadOnlySpan<Reading> All => Table;

    private static int GetDiagrams(in Frame frame, Span<float> numbers)
    {
        int count = 0;
        for (int degree = 0; degree < TonnetzDiagrams.Degrees; degree++)
        {
            foreach (PersistencePoint point in frame.Diagrams[degree])
            {
                numbers[count++] = degree;
                numbers[count++] = (float)point.Birth;
                numbers[count++] = double.IsFinite(point.Death) ? (float)point.Death : Reading.Never;
            }
        }

        return count;
    }

    private static void SetDiagrams(ref Frame frame, scoped ReadOnlySpan<float> numbers)
    {
        frame.Diagrams = default;
        for (; numbers is [float degree, float birth, float death, ..]; numbers = numbers[3..])
        {
            double end = death == Reading.Never ? double.PositiveInfinity : death;
            frame.Diagrams.Add((int)Math.Clamp(degree, 0, TonnetzDiagrams.Degrees - 1), birth, end);
        }
    }

    private static int GetKey(in Frame frame, Span<float> numbers)
    {
        (numbers[0], numbers[1]) = (frame.KeyTonic, frame.IsMinor ? 1 : 0);
        return 2;
    }

    private static void SetKey(ref Frame frame, scoped ReadOnlySpan<float> numbers) =>
        (frame.KeyTonic, frame.IsMinor) = numbers is [float tonic, float minor]
            ? ((int)Math.Clamp(tonic, Frame.NoKey, 11), minor != 0)
            : (Frame.NoKey, false);

    private static int GetNotes(in Frame frame, Span<float> numbers)
    {
        int count = 0;
        foreach (TunedNote note in frame.Notes)
        {
            (numbers[count++], numbers[count++], numbers[count++]) = (note.Key, note.Cents, note.Hertz);
        }

        return count;
    }

    private static void SetNotes(ref Frame frame, scoped ReadOnlySpan<float> numbers)
    {
        frame.NoteCount = Math.Min(numbers.Length / 3, Frame.MostNotes);
        for (int at = 0; at < frame.NoteCount; at++)
        {
            frame.NoteSpace[at] = new TunedNote((int)Math.Clamp(numbers[3 * at], 0, 127), numbers[(3 * at) + 1], default);
        }
    }
}
