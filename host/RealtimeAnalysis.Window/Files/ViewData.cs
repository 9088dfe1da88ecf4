using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link.Formats;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Files;

/// <summary>The numbers behind each view, as lines of CSV. None holds text of a user's, so none needs quoting.</summary>
internal static class ViewData
{
    public static IEnumerable<string> Roughness(Timeline timeline)
    {
        string[] beatColumns = ReadingCsv.Columns(Readings.All.ToArray().Single(reading => reading.Name == "beats"));
        yield return $"time,roughness,average,section_start,noisiness,{string.Join(',', beatColumns)}";
        for (long frame = timeline.First; frame < timeline.End; frame++)
        {
            var point = timeline[frame];
            using var beats = new StringWriter();
            ReadingCsv.Write(beats, MemoryMarshal.Cast<Beat, float>(timeline.BeatsOf(frame)), beatColumns.Length);
            yield return $"{point.Seconds:0.######},{point.Roughness},{point.Average},{(point.StartsSection ? 1 : 0)},{point.Noisiness}{beats}";
        }
    }

    public static IEnumerable<string> Heights(Moment now) =>
        now.Heights.Select((height, pitchClass) => $"{pitchClass},{(float)height},{now.Frame.Chroma[pitchClass]}").Prepend("pitch_class,height,chroma");

    public static IEnumerable<string> Diagrams(Moment now, Reference? reference) =>
        (from source in new[] { ("live", now.Diagrams), ("reference", reference?.Diagrams ?? default) }
         from degree in Enumerable.Range(0, 3)
         from point in source.Item2[degree].ToArray()
         select $"{source.Item1},{degree},{(float)point.Birth},{(double.IsFinite(point.Death) ? (float)point.Death : null)}").Prepend("source,degree,birth,death");

    public static IEnumerable<string> Notes(Moment now) =>
        now.Notes.Select(note => $"{note.Key},{note.Cents:0.###},{note.Hertz:0.####},{(note.Point is { } point ? Columns(point) : ",,,,,,")}")
            .Prepend("key,cents,hertz,numerator,denominator,z3,z5,z7,z11,z13");

    public static IEnumerable<string> Scale(LatticeSet set) =>
        set.Points.ToArray().OrderBy(point => point.Cents).Select(point => $"{point.Cents:0.###},{Columns(point)}").Prepend("cents,numerator,denominator,z3,z5,z7,z11,z13");

    // A spreadsheet would read 5/4 as a date.
    private static string Columns(LatticePoint point) => $"{point.ToString().Replace('/', ',')},{point.Three},{point.Five},{point.Seven},{point.Eleven},{point.Thirteen}";
}
