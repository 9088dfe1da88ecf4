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
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16, FileOptions.SequentialScan);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }

        string? fault = !stream.CanSeek ? "is a pipe or a device; save it as a file first" : stream.Length == 0 ? "the file is empty" : null;
        if (fault is not null)
        {
            stream.Dispose();
            throw new InputException(path, fault);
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
}
