namespace RealtimeAnalysis.Offline;

/// <summary>A file or value that cannot be used. The message is one line that names it and the cause.</summary>
/// <remarks>Any thread but an audio thread.</remarks>
public sealed class InputException : Exception
{
    private const int InvalidNameOnWindows = unchecked((int)0x8007007B);

    internal InputException(string subject, string cause, Exception? inner = null)
        : base($"{subject}: {cause}", inner)
    {
    }

    /// <summary>Words a failure of the file system, whose own messages repeat the path or name a temporary one.</summary>
    internal static InputException From(string path, Exception failure) => new(
        path,
        failure switch
        {
            FileNotFoundException => "no such file",
            DirectoryNotFoundException => "no such folder",
            UnauthorizedAccessException => "permission denied",
            PathTooLongException => "the name is too long",
            { HResult: InvalidNameOnWindows } => "no such file, and Windows allows no such name",
            _ => failure.Message.Split(" : '")[0],
        },
        failure);
}
