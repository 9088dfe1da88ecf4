using System.Collections.Concurrent;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Cli.Commands;

internal sealed record Piece(string File, PitchProfile Profile);

/// <summary>Many files, read on all cores. A bad one gets its line and a failing exit code, and does not stop the rest.</summary>
internal sealed record PieceBatch(Piece[] Pieces, int ExitCode)
{
    public static PieceBatch Read(List<string> files, PartialMethod partials) => Terminal.WithProgress("Reading", progress =>
    {
        var pieces = new Piece?[files.Count];
        long millionthsDone = 0;
        ParallelOptions cores = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(Enumerable.Range(0, files.Count), EnumerablePartitionerOptions.NoBuffering), cores, index =>
        {
            long counted = 0;
            pieces[index] = ReadOne(files[index], partials, Report);
            Report(1);

            void Report(double fraction)
            {
                long step = (long)(fraction * 1e6) - counted;
                counted += step;
                progress(Interlocked.Add(ref millionthsDone, step) / 1e6 / files.Count);
            }
        });
        return new PieceBatch([.. pieces.OfType<Piece>()], pieces.Contains(null) ? CommandRunner.BadInput : 0);
    });

    private static Piece? ReadOne(string file, PartialMethod partials, Action<double> progress)
    {
        try
        {
            bool hasWarned = false;
            var profile = PitchProfile.With(partials, file, Warn, progress);
            if (profile.Seconds.Max() == 0 && !hasWarned)
            {
                Warn($"{file}: no pitched note sounds");
            }

            return new Piece(file, profile);

            void Warn(string message)
            {
                hasWarned = true;
                Terminal.Warn(message);
            }
        }
        catch (Exception failure) when (failure is InputException or IOException)
        {
            Terminal.Error((failure as InputException ?? InputException.From(file, failure)).Message);
            return null;
        }
    }
}
