using System.CommandLine;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Cli.Commands;

/// <summary>Options that the commands for whole pieces share.</summary>
internal static class PieceOptions
{
    public static Argument<string[]> Files() => new("FILE") { Description = "MIDI or audio files, or folders of them.", Arity = ArgumentArity.OneOrMore };

    public static Option<string> Heights() => Options.Choice("--heights", "Tonnetz heights: divided by the tallest, or as they are.", "relative", "seconds");

    public static Option<string> Partials() =>
        Options.Choice("--partials", "A recording's partials: without noise and overtones' heights, or the paper's plain peaks.", "resolved", "plain");

    public static PartialMethod MethodOf(string? partials) => partials == "plain" ? PartialMethod.Plain : PartialMethod.Resolved;

    public static double[] Scaled(IReadOnlyList<double> seconds, string heights) => heights == "relative" ? PitchProfile.Relative(seconds) : [.. seconds];

    public static Option<double> Spread() => Options.Number("--spread", "Notes within this many milliseconds are one chord.", Onset.DefaultSpreadSeconds * 1000, 0, 1000);

    public static Option<double> Sigma() => Options.Number("--sigma", "The smoothing of each pitch, in cents.", 3.0, 0, 300);

    public static Option<bool> Exact() => new("--exact") { Description = "Do not round pitches to the cent." };

    public static Option<string?> Plot(string subject)
    {
        Option<string?> plot = Options.File("--plot", $"Draw {subject} as .png or .svg.");
        plot.Validators.Add(result =>
        {
            if (result.Tokens is [.., var path] && Path.GetExtension(path.Value).ToLowerInvariant() is not (".png" or ".svg"))
            {
                result.AddError($"--plot: '{path.Value}' must end in .png or .svg.");
            }
        });
        return plot;
    }

    /// <summary>Runs a model that refuses its arguments by exception, on values that the user gave.</summary>
    public static T OnUsersValues<T>(string subject, Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(subject, refusal.Message, refusal);
        }
    }
}
