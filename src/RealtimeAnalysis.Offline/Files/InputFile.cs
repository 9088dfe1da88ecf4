namespace RealtimeAnalysis.Offline.Files;

/// <summary>Opens the files that users name.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"'{path}'", "expected the name of a file");
        }

        FileStream stream;
        try
        {
            stream = OpenSeekable(path);
        }
        catch (FileNotFoundException failure) when (path.Contains('\uFFFD', StringComparison.Ordinal))
        {
            throw new InputException(path, "the name is not valid UTF-8, as those from older systems may not be; rename the file, or read it as - < FILE", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }

        if (stream.Length == 0)
        {
            stream.Dispose();
            throw new InputException(path, "the file is empty");
        }

        return stream;
    }

    public static byte[] ReadAll(string path, int mostMegabytes)
    {
        using FileStream stream = Open(path);
        if (stream.Length > (long)mostMegabytes << 20)
        {
            throw new InputException(path, $"the file is larger than the limit of {mostMegabytes} MB");
        }

        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static FileStream OpenSeekable(string path)
    {
        using PipedInput? job = PipedInput.BeginJob();
        if (PipedInput.Current.CopyOf(path) is { } copy)
        {
            return OpenFile(copy);
        }

        if (path == PipedInput.StandardInput && !Console.IsInputRedirected)
        {
            throw new InputException(path, "stands for standard input, and nothing is piped into it");
        }

        Stream named = path == PipedInput.StandardInput ? Console.OpenStandardInput() : OpenFile(path);
        if (named is FileStream { CanSeek: true } file)
        {
            return file;
        }

        using (named)
        {
            return OpenFile(PipedInput.Current.Save(path, named));
        }
    }

    private static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1 << 16, FileOptions.SequentialScan);
}
