using RealtimeAnalysis.Link;

namespace RealtimeAnalysis.Cli.Installing;

/// <summary>Where the two plugins and the command's folder are installed.</summary>
internal sealed record Places(string Vst3, string Clap, string Program)
{
    public static Places ForThisUser => In(UserPluginFolder, UserFolders.Program);

    /// <summary>On Windows, where some DAWs look nowhere else.</summary>
    public static Places ForAllUsers => In(
        format => Path.Combine(Folder(Environment.SpecialFolder.CommonProgramFiles), format),
        UserFolders.ProgramForAllUsers);

    public string[] All => [Vst3, Clap, Program];

    private static Places In(Func<string, string> pluginFolder, string program) => new(
        Path.Combine(pluginFolder("VST3"), "RealtimeAnalysis.vst3"),
        Path.Combine(pluginFolder("CLAP"), "RealtimeAnalysis.clap"),
        program);

    private static string UserPluginFolder(string format)
    {
        if (OperatingSystem.IsWindows())
        {
            return Path.Combine(Folder(Environment.SpecialFolder.LocalApplicationData), "Programs", "Common", format);
        }

        string home = Folder(Environment.SpecialFolder.UserProfile);
        return OperatingSystem.IsMacOS()
            ? Path.Combine(home, "Library", "Audio", "Plug-Ins", format)
            : Path.Combine(home, "." + format.ToLowerInvariant());
    }

    private static string Folder(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
