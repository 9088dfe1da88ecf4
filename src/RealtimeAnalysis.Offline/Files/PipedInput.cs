namespace RealtimeAnalysis.Offline.Files;

/// <summary>
/// Saves what comes through pipes in temporary files, since formats are read out of order and some more than once.
/// The copies serve one job, such as a command, with the threads that it starts. The next job reads its pipes afresh.
/// </summary>
internal sealed class PipedInput : IDisposable
{
    /// <summary>The name that stands for standard input.</summary>
    public const string StandardInput = "-";

    private const int MostGigabytes = 16;

    private static readonly AsyncLocal<PipedInput?> OfJob = new();

    private readonly Dictionary<string, FileStream> copies = [];

    public static PipedInput Current => OfJob.Value ?? throw new InvalidOperationException("No job has begun.");

    /// <summary>Begins a job, which disposing ends. Null within one that has begun.</summary>
    public static PipedInput? BeginJob() => OfJob.Value is null ? OfJob.Value = new PipedInput() : null;

    /// <summary>The copy of a pipe that this job has read, if it has.</summary>
    public string? CopyOf(string path)
    {
        lock (copies)
        {
            return copies.GetValueOrDefault(path)?.Name;
        }
    }

    /// <summary>Reads the pipe to its end.</summary>
    public string Save(string path, Stream pipe)
    {
        const FileShare Share = FileShare.ReadWrite | FileShare.Delete;
        FileStream copy = new(
            Path.GetTempFileName(), FileMode.Open, FileAccess.Write, Share, 0, FileOptions.DeleteOnClose);
        lock (copies)
        {
            copies[path] = copy;
        }

        byte[] buffer = new byte[1 << 16];
        for (int count; (count = pipe.Read(buffer)) > 0;)
        {
            if (copy.Position >= (long)MostGigabytes << 30)
            {
                throw new InputException(path, $"a pipe may bring {MostGigabytes} GB at most");
            }

            copy.Write(buffer, 0, count);
        }

        return copy.Name;
    }

    /// <summary>Deletes the copies; a stream that is open on one reads on. Also for a signal's handler.</summary>
    public void Dispose()
    {
        OfJob.Value = null;
        lock (copies)
        {
            copies.Values.ToList().ForEach(copy => copy.Dispose());
            copies.Clear();
        }
    }
}
