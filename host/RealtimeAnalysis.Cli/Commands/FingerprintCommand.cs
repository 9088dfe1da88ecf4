using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Cli.Plots;
using RealtimeAnalysis.Models.Tonnetz;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Cli.Commands;

internal sealed record Fingerprint(string File, double[] Heights, TonnetzDiagrams Diagrams, double? StandardHertz);

internal static class FingerprintCommand
{
    // The distances take 16 bytes a pair while they are clustered.
    private const int MostPieces = 10_000;

    private static readonly Argument<string[]> FilesArgument = PieceOptions.Files();
    private static readonly Option<int> DegreeOption = Options.Number("--degree", "The diagram to compare: 0 for components, 1 for loops.", 0, 0, 1);
    private static readonly Option<string> HeightsOption = PieceOptions.Heights();
    private static readonly Option<string> PartialsOption = PieceOptions.Partials();
    private static readonly Option<string?> PlotOption = PieceOptions.Plot("the dendrogram, or the diagrams of a single piece,");
    private static readonly Option<bool> JsonOption = Options.Json();

    public static Command Create()
    {
        Command command = new("fingerprint", "Compare and cluster pieces by the persistence diagrams of their Tonnetz.")
        {
            FilesArgument, DegreeOption, HeightsOption, PartialsOption, PlotOption, JsonOption,
        };
        command.SetAction(Run);
        return command;
    }

    /// <summary>A diagram in one line.</summary>
    public static string Describe(TonnetzDiagrams diagrams, int degree) =>
        string.Join(' ', diagrams[degree].ToArray().Select(point => $"({point.Birth:0.00}, {(double.IsFinite(point.Death) ? $"{point.Death:0.00}" : "inf")})"));

    private static double[][] Distances(Fingerprint[] pieces, int degree, Action<double> progress)
    {
        PersistencePoint[][] diagrams = [.. pieces.Select(piece => piece.Diagrams).Select(all => all[degree].ToArray())];
        double[][] distances = [.. pieces.Select(_ => new double[pieces.Length])];
        for (int a = 0; a < pieces.Length; progress(Math.Pow((double)++a / pieces.Length, 2)))
        {
            for (int b = 0; b < a; b++)
            {
                distances[a][b] = distances[b][a] = BottleneckDistance.Between(diagrams[a], diagrams[b]);
            }
        }

        return distances;
    }

    private static void PrintJson(Fingerprint[] pieces, double[][] distances, Merge[] merges) => Json.PrintObject(json =>
    {
        json.Key("pieces").Objects(pieces, piece =>
        {
            json.WriteString("file", piece.File);
            json.Key("heights").Numbers(piece.Heights);
            json.Key("diagrams").Diagrams(piece.Diagrams);
            json.Key("standard").Number(Math.Round(piece.StandardHertz ?? double.NaN, 2));
        });
        json.Key("distances").List(distances, json.Numbers);
        json.Key("merges").List(merges, merge => json.Numbers([merge.Left, merge.Right, merge.Distance, merge.Size]));
    });

    private static void PrintTables(Fingerprint[] pieces, double[][] distances, Merge[] merges)
    {
        Table.Print(["#", "File", "A, Hz", "Nearest", "Distance", "Degree 0", "Degree 1", "Degree 2"], pieces.Select((piece, index) =>
        {
            int nearest = Enumerable.Range(0, pieces.Length).MinBy(other => other == index ? double.PositiveInfinity : distances[index][other]);
            string[] neighbour = nearest == index ? ["-", "-"] : [$"{nearest}", $"{distances[index][nearest]:0.0000}"];
            return (string[])[$"{index}", piece.File, $"{piece.StandardHertz:0.0}", .. neighbour, .. Enumerable.Range(0, TonnetzDiagrams.Degrees).Select(degree => Describe(piece.Diagrams, degree))];
        }));
        if (merges.Length > 0)
        {
            Console.WriteLine();
            Table.Print(["Cluster", "Joins", "With", "Distance", "Pieces"], merges.Select((merge, index) =>
                new[] { $"{pieces.Length + index}", $"{merge.Left}", $"{merge.Right}", $"{merge.Distance:0.0000}", $"{merge.Size}" }));
        }
    }

    private static int Run(ParseResult given)
    {
        List<string> paths = PieceFiles.Expand(given.GetRequiredValue(FilesArgument));
        if (paths.Count > MostPieces)
        {
            throw new InputException(given.GetRequiredValue(FilesArgument)[0], $"{paths.Count:N0} pieces are past the limit of {MostPieces:N0}");
        }

        Options.CheckOutputs(paths, given.GetValue(PlotOption));
        var batch = PieceBatch.Read(paths, PieceOptions.MethodOf(given.GetValue(PartialsOption)));
        if (batch.Pieces.Length == 0)
        {
            return batch.ExitCode;
        }

        Fingerprint[] pieces = [.. batch.Pieces.Select(piece =>
        {
            double[] scaled = PieceOptions.Scaled(piece.Profile.Seconds, given.GetRequiredValue(HeightsOption));
            return new Fingerprint(piece.File, scaled, TonnetzPersistence.Compute(scaled), piece.Profile.StandardHertz);
        })];
        double[][] distances = Terminal.WithProgress("Comparing", progress => Distances(pieces, given.GetValue(DegreeOption), progress));
        Merge[] merges = Clustering.Cluster(distances);
        if (given.GetValue(PlotOption) is string picture)
        {
            FingerprintPlot.Save(picture, pieces, merges, given.GetValue(DegreeOption));
        }

        if (given.GetValue(JsonOption))
        {
            PrintJson(pieces, distances, merges);
        }
        else
        {
            PrintTables(pieces, distances, merges);
        }

        return batch.ExitCode;
    }
}
