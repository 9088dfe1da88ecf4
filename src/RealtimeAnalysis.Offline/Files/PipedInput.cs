namespace RealtimeAnalysis.Offline.Files;

/// <summary>Saves what comes through a pipe in a temporary file, since formats are read out of order and some more than once.</summary>
internal static class PipedInput
{
    /// <summary>The name that stands for standard input.</summary>
    public const string StandardInput = "-";

    private const int MostGigabytes = 16;

    private static readonly Dictionary<string, FileStream> Copies = [];

    static PipedInput() => AppDomain.CurrentDomain.ProcessExit += (_, _) => DeleteCopies();

    /// <summary>The copy of a pipe that was read before, if it was.</summary>
    public static string? CopyOf(string path)
    {
        lock (Copies)
        {
            return Copies.GetValueOrDefault(path)?.Name;
        }
    }

    /// <summary>Reads the pipe to its end. The copy lasts as long as the process.</summary>
    public static string Save(string path, Stream pipe)
    {
        FileStream copy = new(Path.GetTempFileName(), FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.DeleteOnClose);
        lock (Copies)
        {
            Copies[path] = copy;
        }

        byte[] buffer = new byte[1 << 16];
        for (int count; (count = pipe.Read(buffer)) > 0;)
        {
            copy.Write(copy.Position < (long)MostGigabytes << 30 ? buffer.AsSpan(0, count) : throw new InputException(path, $"a pipe may bring {MostGigabytes} GB at most"));
        }

        return copy.Name;
    }

    /// <summary>Also for a process that a signal is about to end.</summary>
    public static void DeleteCopies()
    {
        lock (Copies)
        {
            Copies.Values.ToList().ForEach(copy => copy.Dispose());
            Copies.Clear();
        }
    }
}
