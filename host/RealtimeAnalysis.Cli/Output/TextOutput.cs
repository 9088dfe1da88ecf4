using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli.Output;

internal static class TextOutput
{
    /// <summary>Writes UTF-8 atomically, to a path that <see cref="Options.CheckOutputs"/> has passed.</summary>
    public static void WriteIfNamed(string? path, Action<TextWriter> write)
    {
        if (path is not null)
        {
            AtomicFile.Write(path, stream =>
            {
                using StreamWriter text = new(stream, leaveOpen: true) { NewLine = "\n" };
                write(text);
            });
        }
    }
}
