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

        string[] path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] folders = [Path.Combine(beside ?? "", "rta"), .. Installed(), .. path];
        return folders.Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, UserFolders.ProgramName)).FirstOrDefault(File.Exists);
    }

    /// <summary>The copy that came with this plugin is first, since the link is private to a release.</summary>
    private static string[] Installed()
    {
        if (!OperatingSystem.IsWindows())
        {
            return [UserFolders.Program];
        }

        string shared = Environment.GetFolderPath(Environment.SpecialFolder.CommonProgramFiles);
        return LibraryPath.StartsWith(shared, StringComparison.OrdinalIgnoreCase)
            ? [UserFolders.ProgramForAllUsers, UserFolders.Program]
            : [UserFolders.Program, UserFolders.ProgramForAllUsers];
    }
}
