using System.CommandLine;
using System.Text.Json;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Cli.Plots;
using RealtimeAnalysis.Models.Contour;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Cli.Commands;

internal static class StructureCommand
{
    // The matrix takes a byte for each pair of chords.
    private const int MostChords = 25_000;

    private static readonly Argument<string> FileArgument = new("MIDI") { Description = "A MIDI file." };
    private static readonly Option<int> SizeOption = Options.Number("--size", "The side of the opening square: larger finds fewer, longer sections.", 6, 2, 100);
    private static readonly Option<double> SpreadOption = PieceOptions.Spread();
    private static readonly Option<string?> CsvOption = Options.File("--csv", "Write the self-similarity matrix as CSV.");
    private static readonly Option<string?> PlotOption = PieceOptions.Plot("the self-similarity matrix and its sections");
    private static readonly Option<bool> JsonOption = Options.Json();

    public static Command Create()
    {
        Command command = new("structure", "Find a piece's most frequent contour pattern and its sections.")
        {
            FileArgument, SizeOption, SpreadOption, CsvOption, PlotOption, JsonOption,
        };
        command.SetAction(Run);
        return command;
    }

    private static IEnumerable<IEnumerable<int>> Rows(Transition step) =>
        Enumerable.Range(0, step.Rows).Select(row => Enumerable.Range(0, step.Columns).Select(column => step[row, column]));

    private static void WriteMatrices(Utf8JsonWriter json, IEnumerable<Transition> steps) => json.List(steps, step => json.List(Rows(step), row => json.List(row, json.WriteNumberValue)));

    private static string Describe(Transition step)
    {
        string cells = string.Join("; ", Rows(step).Select(row => string.Join(' ', row.Select(sign => $"{sign:+0;-0;0}"))));
        return step.Rows * step.Columns == 1 ? cells : $"[{cells}]";
    }

    private static void WriteCsv(TextWriter csv, ChordContour contour, List<Onset> chords, Action<double> progress)
    {
        IEnumerable<int> steps = Enumerable.Range(0, contour.Length);
        csv.WriteLine(string.Join(',', steps.Select(step => $"{chords[step].Seconds:0.###}").Prepend("time")));
        foreach (int row in steps)
        {
            csv.WriteLine($"{chords[row].Seconds:0.###},{string.Join(',', steps.Select(column => contour.Distance(row, column)))}");
            progress((double)row / contour.Length);
        }
    }

    private static void Run(ParseResult given)
    {
        string path = given.GetRequiredValue(FileArgument);
        Options.CheckOutputs([path], given.GetValue(CsvOption), given.GetValue(PlotOption));
        IReadOnlyList<MidiNote> notes = MidiFile.Read(path, Terminal.Warn).Notes();
        List<Onset> chords = Onset.Group(notes, given.GetValue(SpreadOption) / 1000, MostChords, path);
        ChordContour contour = new([.. chords.Select(chord => chord.Keys)]);
        int side = given.GetValue(SizeOption);
        int[] sides = [.. new[] { Math.Max(2, side / 2), side, 2 * side }.Distinct()];
        Dictionary<int, List<int>> cuts = Terminal.WithProgress("Cutting", progress => Sections.AtScales(contour, sides, progress));
        TextOutput.WriteIfNamed(given.GetValue(CsvOption), text => Terminal.WithProgress("Writing", progress => WriteCsv(text, contour, chords, progress)));
        if (given.GetValue(PlotOption) is string picture)
        {
            StructurePlot.Save(picture, path, contour, chords, side, cuts[side]);
        }

        (int start, int length, int count) = contour.MostFrequentPattern();
        if (given.GetValue(JsonOption))
        {
            Json.PrintObject(writer =>
            {
                WriteMatrices(writer.Key("pattern"), Steps(start, length));
                writer.WriteNumber("occurrences", count);
                writer.Key("boundaries").Numbers(Times(side));
                writer.Key("scales").Objects(sides, each =>
                {
                    writer.WriteNumber("size", each);
                    writer.Key("boundaries").Numbers(Times(each));
                });
                writer.Key("times").Numbers(chords.Select(chord => Math.Round(chord.Seconds, 6)));
                WriteMatrices(writer.Key("contour"), Steps(0, contour.Length));
            });
            return;
        }

        Console.WriteLine(length == 0
            ? $"{chords.Count} chords. No pattern repeats.\n"
            : $"{chords.Count} chords. The most frequent pattern has {length} steps and occurs {count} times, first at {Table.Clock(chords[start].Seconds)}:\n{string.Join(' ', Steps(start, length).Select(Describe))}\n");
        Table.Print(["Section starts", "Chord", .. sides.Select(each => $"Size {each}")], cuts.Values.SelectMany(steps => steps).Distinct().Order().Select(step =>
            (string[])[Table.Clock(chords[step].Seconds), $"{step + 1}", .. sides.Select(each => cuts[each].Contains(step) ? "x" : "")]));

        IEnumerable<Transition> Steps(int first, int steps) => Enumerable.Range(first, steps).Select(step => contour[step]);

        IEnumerable<double> Times(int scale) => cuts[scale].Select(step => Math.Round(chords[step].Seconds, 6));
    }
}
