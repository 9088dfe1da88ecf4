using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Pitches;

namespace RealtimeAnalysis.Cli.Commands;

internal static class SimilarityCommand
{
    private static readonly Argument<string> FirstArgument = new("FIRST") { Description = "Pitches, such as \"0 4 7\", \"C E G\", \"0c 386c 702c\" or 4:5:6, or a Scala file. 7@0.5 gives a weight." };
    private static readonly Argument<string> SecondArgument = new("SECOND") { Description = "The same." };
    private static readonly Option<string> MetricOption = Options.Choice("--metric", "The kind of distance.", "cosine", "lp", "voice-leading", "spectral");
    private static readonly Option<int> OrderOption = Options.Number("--order", "Compare single pitches (1), dyads, triads or tetrads (4).", 2, 1, 4);
    private static readonly Option<bool> RelativeOption = new("--relative") { Description = "Ignore transposition." };
    private static readonly Option<string?> PeriodOption = new("--period") { Description = "Steps in an octave (12), cents (1200), a ratio (3/1) or none. [default: the octave]", HelpName = "Q" };
    private static readonly Option<double> SigmaOption = PieceOptions.Sigma();
    private static readonly Option<bool> ExactOption = PieceOptions.Exact();
    private static readonly Option<double> PowerOption = Options.Number("--p", "The power of the lp and voice-leading distances; Infinity takes the largest difference.", 1.0, 1, double.PositiveInfinity);
    private static readonly Option<bool> JsonOption = Options.Json();

    public static Command Create()
    {
        Command command = new("similarity", "Measure the distance between two chords or scales.")
        {
            FirstArgument, SecondArgument, MetricOption, OrderOption, RelativeOption, PeriodOption, SigmaOption, ExactOption, PowerOption, JsonOption,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult given)
    {
        string[] lists = [given.GetRequiredValue(FirstArgument), given.GetRequiredValue(SecondArgument)];
        var notation = PitchNotation.For(given.GetValue(PeriodOption), lists);
        Tone[] a = notation.Parse(lists[0]), b = notation.Parse(lists[1]);
        double grid = given.GetValue(ExactOption) ? 0 : notation.GridCents(given.GetValue(SigmaOption));
        ExpectationTensor tensor = new(given.GetValue(OrderOption), given.GetValue(RelativeOption), notation.PeriodCents, given.GetValue(SigmaOption), grid);
        string tuples = $"{(tensor.IsRelative ? "relative" : "absolute")} order {tensor.Order}";
        double p = given.GetValue(PowerOption);
        (double distance, string kind) = PieceOptions.OnUsersValues(string.Join(" and ", lists.Select(TextFile.Quote)), () => given.GetValue(MetricOption) switch
        {
            "lp" => (tensor.LpDistance(a, b, p), $"L{p}, {tuples}"),
            "voice-leading" => (VoiceLeading.Distance(a, b, p, tensor.PeriodCents) / notation.UnitCents, $"voice leading, L{p}"),
            "spectral" => ((tensor with { Order = 1, IsRelative = false }).CosineDistance(ExpectationTensor.WithHarmonics(a), ExpectationTensor.WithHarmonics(b)), "spectral pitch"),
            _ => (tensor.CosineDistance(a, b), $"cosine, {tuples}"),
        });
        if (given.GetValue(JsonOption))
        {
            Json.PrintObject(writer => writer.Key("distance").Number(Math.Round(distance, 12)));
            return;
        }

        string repeat = tensor.PeriodCents is double cents ? $"{cents:0.###} cents" : "none";
        Table.Print(["Distance", "Metric", "Tones", "Period", "Numbers in"], [[$"{distance:0.0000}", kind, $"{a.Length} and {b.Length}", repeat, notation.UnitName]]);
    }
}
