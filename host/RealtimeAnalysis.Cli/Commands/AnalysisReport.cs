using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;
using RealtimeAnalysis.Offline.Recordings;

namespace RealtimeAnalysis.Cli.Commands;

/// <summary>The forms in which <c>rta analyze</c> gives its result.</summary>
internal sealed record AnalysisReport(RecordingAnalysis Analysis, float[] Smoothed, List<Segment> Segments, double[] Heights)
{
    private static string[] PitchClassNames => [.. Enumerable.Range(0, 12).Select(pitchClass => new MusicalKey(pitchClass, IsMinor: true).TonicName)];

    public void PrintJson() => Json.PrintObject(json =>
    {
        json.Key("frames").Objects(Enumerable.Range(0, Smoothed.Length), frame =>
        {
            json.WriteNumber("time", Math.Round(Analysis.SecondsOf(frame), 6));
            json.WriteNumber("roughness", Analysis.Roughness[frame]);
            json.WriteNumber("smoothed", Smoothed[frame]);
            json.WriteStartArray("chroma");
            foreach (float strength in Analysis.ChromaOf(frame))
            {
                json.WriteNumberValue(strength);
            }

            json.WriteEndArray();
        });
        json.Key("heights").Numbers(Heights);
        json.Key("diagrams").Diagrams(TonnetzPersistence.Compute(Heights));
        json.Key("segments").Objects(Segments, segment =>
        {
            json.WriteNumber("start", Math.Round(segment.StartSeconds, 6));
            json.WriteNumber("end", Math.Round(segment.EndSeconds, 6));
            json.WriteNumber("roughness", segment.MeanRoughness);
            json.WriteNumber("peak", segment.PeakRoughness);
        });
    });

    public void PrintTables()
    {
        Console.WriteLine($"{Table.Clock(Analysis.Seconds)} long, {Smoothed.Length} frames, mean roughness {Analysis.Roughness.ToArray().DefaultIfEmpty().Average():0.0000}\n");
        Table.Print(["Section", "Start", "End", "Roughness", "Peak"], Segments.Select((segment, index) =>
            new[] { $"{index + 1}", Table.Clock(segment.StartSeconds), Table.Clock(segment.EndSeconds), $"{segment.MeanRoughness:0.0000}", $"{segment.PeakRoughness:0.0000}" }));
        Console.WriteLine();
        Table.Print(["", .. PitchClassNames], [["Height", .. Heights.Select(height => $"{height:0.00}")]]);
        Console.WriteLine();
        Table.Print(["Degree", "Diagram"], Enumerable.Range(0, TonnetzDiagrams.Degrees).Select(degree =>
            new[] { $"{degree}", FingerprintCommand.Describe(TonnetzPersistence.Compute(Heights), degree) }));
    }

    public void WriteCsv(TextWriter csv)
    {
        csv.WriteLine($"time,roughness,smoothed,{string.Join(',', PitchClassNames)}");
        Span<char> line = stackalloc char[512];
        for (int frame = 0; frame < Smoothed.Length; frame++)
        {
            line.TryWrite($"{Analysis.SecondsOf(frame):F6},{Analysis.Roughness[frame]},{Smoothed[frame]}", out int length);
            foreach (float strength in Analysis.ChromaOf(frame))
            {
                line[length..].TryWrite($",{strength}", out int added);
                length += added;
            }

            csv.WriteLine(line[..length]);
        }
    }

    public void WriteLabels(TextWriter labels)
    {
        foreach ((int index, Segment segment) in Segments.Index())
        {
            labels.WriteLine($"{segment.StartSeconds:F6}\t{segment.EndSeconds:F6}\tSection {index + 1}, roughness {segment.MeanRoughness:0.000}");
        }
    }
}
