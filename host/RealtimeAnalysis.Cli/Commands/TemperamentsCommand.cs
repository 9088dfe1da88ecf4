using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Cli.Plots;
using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Pitches;

namespace RealtimeAnalysis.Cli.Commands;

internal static class TemperamentsCommand
{
    private const int MostGenerators = 1_000_000;

    private static readonly Argument<string> ChordArgument = new("CHORD") { Description = "Pitches or a Scala file, as for 'rta similarity'.", DefaultValueFactory = _ => "4:5:6" };
    private static readonly Option<string> ScanOption = Options.Choice("--scan", "What to search.", "both", "divisions", "generators");
    private static readonly Option<int> DivisionsOption = Options.Number("--divisions", "The largest equal division.", 102, 4, 400);
    private static readonly Option<int> NotesOption = Options.Number("--notes", "The notes in a chain of generators.", 19, 2, 100);
    private static readonly Option<double> StepOption = Options.Number("--step", "Cents from one generator to the next.", 0.1, 0.001, 100);
    private static readonly Option<int> OrderOption = Options.Number("--order", "Compare dyads (2), triads or tetrads (4).", 2, 2, 4);
    private static readonly Option<string?> PeriodOption = new("--period") { Description = "Steps in an octave (12), cents (1902) or a ratio (3/1). [default: the octave]", HelpName = "Q" };
    private static readonly Option<double> SigmaOption = PieceOptions.Sigma();
    private static readonly Option<bool> ExactOption = PieceOptions.Exact();
    private static readonly Option<int> TopOption = Options.Number("--top", "The rows in each table.", 10, 1, 10_000);
    private static readonly Option<string?> PlotOption = PieceOptions.Plot("the distance of every tuning");
    private static readonly Option<bool> JsonOption = Options.Json();

    public static Command Create()
    {
        Command command = new("temperaments", "Search equal divisions and generator chains for those nearest a chord.")
        {
            ChordArgument, ScanOption, DivisionsOption, NotesOption, StepOption, OrderOption, PeriodOption, SigmaOption, ExactOption, TopOption, PlotOption, JsonOption,
        };
        command.SetAction(Run);
        return command;
    }

    private static void WritePoints(Utf8JsonWriter json, string tuning, IEnumerable<ScanPoint> points) => json.Objects(points, point =>
    {
        json.WriteNumber(tuning, point.Tuning);
        json.WriteNumber("distance", point.Distance);
    });

    private static void Run(ParseResult given)
    {
        string list = given.GetRequiredValue(ChordArgument);
        Options.CheckOutputs([list], given.GetValue(PlotOption));
        var notation = PitchNotation.For(given.GetValue(PeriodOption), list);
        double cents = notation.PeriodCents ?? throw new InputException("--period", "a temperament needs a period");
        if (cents / given.GetValue(StepOption) > MostGenerators)
        {
            throw new InputException("--step", $"the scan is past the limit of {MostGenerators:N0} generators");
        }

        double grid = given.GetValue(ExactOption) ? 0 : notation.GridCents(given.GetValue(SigmaOption));
        TemperamentScan scanner = new(notation.Parse(list), given.GetValue(OrderOption), cents, given.GetValue(SigmaOption));
        ScanPoint[] equal = Scan("divisions", progress => scanner.EqualDivisions(given.GetValue(DivisionsOption), grid, progress));
        ScanPoint[] chains = Scan("generators", progress => scanner.Generators(given.GetValue(NotesOption), given.GetValue(StepOption), progress));

        // A generator and its complement to the period make the same chain.
        ScanPoint[] minima = [.. TemperamentScan.Minima(chains).Where(point => point.Tuning <= cents / 2)];
        if (given.GetValue(PlotOption) is string picture)
        {
            ScanPlot.Save(picture, list, equal, [.. chains.Where(point => point.Tuning <= cents / 2)], [.. minima.Take(given.GetValue(TopOption))]);
        }

        if (given.GetValue(JsonOption))
        {
            Json.PrintObject(writer =>
            {
                WritePoints(writer.Key("divisions"), "steps", equal);
                WritePoints(writer.Key("generators"), "cents", chains);
                WritePoints(writer.Key("minima"), "cents", minima);
            });
            return;
        }

        Print(["Equal steps", "Step, cents", "Distance"], "0", equal.OrderBy(point => point.Distance), steps => cents / steps);
        Console.Write(equal.Length > 0 && minima.Length > 0 ? "\n" : "");
        Print(["Generator, cents", "Complement", "Distance"], "0.00#", minima, generator => cents - generator);

        ScanPoint[] Scan(string kind, Func<Action<double>, ScanPoint[]> work) => given.GetValue(ScanOption) is "both" || given.GetValue(ScanOption) == kind
            ? PieceOptions.OnUsersValues($"{kind} for {TextFile.Quote(list)}", () => Terminal.WithProgress($"Scanning {kind}", work))
            : [];

        void Print(string[] headings, string format, IEnumerable<ScanPoint> points, Func<double, double> companion)
        {
            string[][] rows = [.. points.Take(given.GetValue(TopOption)).Select(point => new[] { point.Tuning.ToString(format, CultureInfo.InvariantCulture), $"{companion(point.Tuning):0.00}", $"{point.Distance:0.000}" })];
            if (rows.Length > 0)
            {
                Table.Print(headings, rows);
            }
        }
    }
}
