using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Cli.Plots;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Pieces;
using RealtimeAnalysis.Offline.Pitches;

namespace RealtimeAnalysis.Cli.Commands;

internal static class PatternsCommand
{
    private const int MostChords = 200_000;

    private static readonly Argument<string> FileArgument = new("MIDI") { Description = "A MIDI file." };
    private static readonly Option<string[]> ShapeOption = new("--shape")
    {
        Description = $"Steps struck together (\"0 4 7\") or in turn (\"0;4;7\"), or one of {ChordShape.Names}. May be repeated.",
        DefaultValueFactory = _ => ["major", "minor"],
    };

    private static readonly Option<string> FilterOption = Options.Choice("--operator", "The opening keeps the shapes, and the top-hat what is left without them.", [.. RollFilter.All.Select(each => each.Name)]);
    private static readonly Option<bool> GreyOption = new("--grey") { Description = "Take velocities as grey levels." };
    private static readonly Option<bool> FoldOption = new("--fold") { Description = "Fold the roll into the seven degrees of its key; steps then count degrees." };
    private static readonly Option<string?> KeyOption = new("--key") { Description = "Fold into this key, such as \"F# minor\"." };
    private static readonly Option<double> SpreadOption = PieceOptions.Spread();
    private static readonly Option<string?> OutputOption = Options.File("--out", "Write the result as a MIDI file.");
    private static readonly Option<string?> PlotOption = PieceOptions.Plot("the result over the piano roll");
    private static readonly Option<bool> JsonOption = Options.Json();

    public static Command Create()
    {
        Command command = new("patterns", "Keep or remove chord shapes, by morphology on a piano roll.")
        {
            FileArgument, ShapeOption, FilterOption, GreyOption, FoldOption, KeyOption, SpreadOption, OutputOption, PlotOption, JsonOption,
        };
        command.SetAction(Run);
        return command;
    }

    private static void PrintJson(int noteCount, MusicalKey? home, (string Name, int Notes)[] shapes, List<MidiNote> result) => Json.PrintObject(json =>
    {
        json.WriteNumber("total", noteCount);
        json.WriteString("key", home?.ToString());
        json.Key("shapes").Objects(shapes, each =>
        {
            json.WriteString("shape", each.Name);
            json.WriteNumber("notes", each.Notes);
        });
        json.Key("notes").Objects(result, note =>
        {
            json.WriteNumber("start", Math.Round(note.StartSeconds, 6));
            json.WriteNumber("end", Math.Round(note.EndSeconds, 6));
            json.WriteNumber("key", note.Key);
            json.WriteNumber("velocity", note.Velocity);
        });
    });

    private static void Run(ParseResult given)
    {
        string path = given.GetRequiredValue(FileArgument);
        Options.CheckOutputs([path], given.GetValue(OutputOption), given.GetValue(PlotOption));
        var midi = MidiFile.Read(path, Terminal.Warn);
        IReadOnlyList<MidiNote> notes = midi.Notes();
        List<Onset> chords = Onset.Group(notes, given.GetValue(SpreadOption) / 1000, MostChords, path);
        MusicalKey? home = given.GetValue(KeyOption) is string named ? PitchNotation.ParseKey(named) : given.GetValue(FoldOption) ? PitchProfile.Of(notes).Key : null;
        string[] names = given.GetRequiredValue(ShapeOption);
        Offset[][][] elements = [.. names.Select(name => ChordShape.Parse(name, home is not null).ToArray())];
        PianoRoll roll = new(chords, given.GetValue(GreyOption), home);
        RollFilter chosen = RollFilter.All.Single(each => each.Name == given.GetValue(FilterOption));
        List<MidiNote> result = roll.Filter(chosen, [.. elements.SelectMany(inversions => inversions)]);
        (string Name, int Notes)[] shapes = [.. names.Zip(elements, (name, inversions) => (name, roll.Filter(RollFilter.Opening, inversions).Count))];
        string summary = $"{chosen.Name} by {string.Join(", ", names)}{(home is null ? "" : $", in {home}")}: {result.Count} notes from {notes.Count}";
        if (given.GetValue(OutputOption) is string written)
        {
            AtomicFile.Write(written, NoteReplacer.Replace(midi, result).Write);
        }

        if (given.GetValue(PlotOption) is string picture)
        {
            RollPlot.Save(picture, $"{Path.GetFileName(path)}, {summary}", roll, notes, result);
        }

        if (given.GetValue(JsonOption))
        {
            PrintJson(notes.Count, home, shapes, result);
            return;
        }

        Table.Print(["Shape", "Notes in it", "Share"], shapes.Select(each => new[] { each.Name, $"{each.Notes}", $"{100.0 * each.Notes / Math.Max(1, notes.Count):0.0}%" }));
        Console.WriteLine($"\n{TextFile.Printable(summary)}");
    }
}
