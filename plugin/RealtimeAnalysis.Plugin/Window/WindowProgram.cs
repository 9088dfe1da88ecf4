using RealtimeAnalysis.Link;

namespace RealtimeAnalysis.Plugin.Window;

/// <summary>Finds <c>rta</c>, which is the window.</summary>
internal static class WindowProgram
{
    // A bundle holds its library three folders down.
    private const int BundleDepth = 3;

    public static string LibraryPath { get; set; } = "";

    /// <summary>Beside the plugin as it was unpacked, else where <c>rta install</c> puts it, else on the path.</summary>
    public static string? Find()
    {
        string? beside = Path.GetDirectoryName(LibraryPath);
        for (int depth = Path.GetFileName(Path.GetDirectoryName(beside)) == "Contents" ? BundleDepth : 0; depth > 0; depth--)
        {
            beside = Path.GetDirectoryName(beside);
        }

        string[] folders = [Path.Combine(beside ?? "", "rta"), UserFolders.Program, .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)];
        return folders.Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, UserFolders.ProgramName)).FirstOrDefault(File.Exists);
    }
}
