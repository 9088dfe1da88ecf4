using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Link.Formats;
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
            foreach (ReadingLog log in Analysis.Logs)
            {
                ReadingJson.Write(json, log.Reading, log[frame]);
                if (log == Analysis.Logs[0])
                {
                    json.WriteNumber("smoothed", Smoothed[frame]);
                }
            }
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
        // The smoothed roughness stands next to the roughness, which is the first reading.
        string[][] columns = [.. Analysis.Logs.Select(log => ReadingCsv.Columns(log.Reading))];
        csv.WriteLine(string.Join(',', ["time", .. columns[0], "smoothed", .. columns[1..].SelectMany(names => names)]));
        for (int frame = 0; frame < Smoothed.Length; frame++)
        {
            csv.Write($"{Analysis.SecondsOf(frame):F6}");
            for (int reading = 0; reading < columns.Length; reading++)
            {
                ReadingCsv.Write(csv, Analysis.Logs[reading][frame], columns[reading].Length);
                ReadingCsv.Write(csv, [Smoothed[frame]], columns: reading == 0 ? 1 : 0);
            }

            csv.WriteLine();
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
