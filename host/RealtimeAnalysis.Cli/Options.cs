using System.CommandLine;
using System.Globalization;
using System.Numerics;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli;

/// <summary>Kinds of option that several commands share.</summary>
internal static class Options
{
    public static Option<bool> Json() => new("--json") { Description = "Print JSON alone on standard output." };

    public static Option<string?> File(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    /// <summary>One of some words; the first is the default.</summary>
    public static Option<string> Choice(string name, string description, params string[] words) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => words[0] }.AcceptOnlyFromAmong(words);

    public static Option<T> Number<T>(string name, string description, T fallback, T least, T most)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => fallback,
            CustomParser = result =>
            {
                string text = result.Tokens[^1].Value;
                if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) || !(value >= least && value <= most))
                {
                    result.AddError($"{name}: expected a {(T.IsZero(T.One / (T.One + T.One)) ? "whole " : "")}number from {least} to {most}, but found {TextFile.Quote(text)}.");
                }

                return value;
            },
        };

    /// <summary>
    /// Before any long work, refuses outputs that cannot be written, would replace an input, or are named twice.
    /// What the command prints is kept out of them.
    /// </summary>
    public static void CheckOutputs(IEnumerable<string> inputs, params string?[] outputs)
    {
        string[] named = [.. outputs.OfType<string>()];
        foreach ((int index, string path) in named.Index())
        {
            // Only trying tells whether a folder takes a new file. The draft is deleted at once.
            new AtomicFile(path, inputs).Dispose();
            Terminal.MakeWayFor(path);
            if (named.Take(index).Any(earlier => AtomicFile.AreSame(path, earlier)))
            {
                throw new Offline.InputException(path, "is named for two outputs");
            }
        }
    }
}
