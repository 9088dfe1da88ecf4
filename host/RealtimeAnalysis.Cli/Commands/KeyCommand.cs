using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Cli.Commands;

internal static class KeyCommand
{
    public static Command Create()
    {
        Argument<string[]> files = PieceOptions.Files();
        Option<string> partials = PieceOptions.Partials();
        Option<bool> json = Options.Json();
        Command command = new("key", "Name the key of each piece.") { files, partials, json };
        command.SetAction(given =>
        {
            var batch = PieceBatch.Read(PieceFiles.Expand(given.GetRequiredValue(files)), PieceOptions.MethodOf(given.GetValue(partials)));
            if (batch.Pieces.Length > 0 && given.GetValue(json))
            {
                Json.Print(writer => writer.Objects(batch.Pieces, piece =>
                {
                    MusicalKey? key = piece.Profile.Key;
                    writer.WriteString("file", piece.File);
                    writer.Key("tonic").Number(key?.Tonic ?? double.NaN);
                    writer.WriteString("mode", key?.ModeName);
                    writer.WriteNumber("fit", key is MusicalKey found ? piece.Profile.Fit(found) : 0);
                    writer.Key("standard").Number(Math.Round(piece.Profile.StandardHertz ?? double.NaN, 2));
                }));
            }
            else if (batch.Pieces.Length > 0)
            {
                Table.Print(["Key", "Fit", "A, Hz", "Keeps to the scale of", "File"], batch.Pieces.Select(Row));
            }

            return batch.ExitCode;
        });
        return command;
    }

    private static string[] Row(Piece piece)
    {
        if (piece.Profile.Key is not MusicalKey key)
        {
            return ["none", "-", "", "", piece.File];
        }

        int tonics = KeyFinder.MajorScalesHolding(piece.Profile.Weights);
        IEnumerable<string> scales = Enumerable.Range(0, 12).Where(tonic => ((tonics >> tonic) & 1) != 0).Select(tonic => new MusicalKey(tonic, false).TonicName);
        return [$"{key}", $"{piece.Profile.Fit(key):0.00}", $"{piece.Profile.StandardHertz:0.0}", tonics == 0 ? "none" : $"{string.Join(", ", scales)} major", piece.File];
    }
}
