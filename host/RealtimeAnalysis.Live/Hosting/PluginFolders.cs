using RealtimeAnalysis.Instruments.Plugins;
using static System.Environment;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>Where the formats say that instruments are installed.</summary>
internal static class PluginFolders
{
    /// <summary>Makers sort their plugins into folders. The limit ends a circle of links.</summary>
    private const int MostDepth = 6;

    /// <summary>Every plugin but our own, and on Linux the system's SoundFonts.</summary>
    public static IEnumerable<string> ListFiles() => FoldersOf("CLAP").Concat(FoldersOf("VST3"))
        .Concat(OperatingSystem.IsLinux() ? ["/usr/share/sounds/sf2", "/usr/share/soundfonts"] : [])
        .SelectMany(folder => FilesIn(Path.GetFullPath(folder), MostDepth))
        .Where(path => Path.GetFileNameWithoutExtension(path) != "RealtimeAnalysis")
        .Distinct();

    private static IEnumerable<string> FoldersOf(string format)
    {
        string name = format.ToLowerInvariant();
        string[] named = GetEnvironmentVariable($"{format}_PATH")?.Split(Path.PathSeparator) ?? [];
        string[] usual = OperatingSystem.IsMacOS() ? [] : OperatingSystem.IsWindows() ? OnWindows() : OnLinux();
        return named.Concat(usual).Where(Directory.Exists);

        string[] OnWindows() =>
        [
            In(SpecialFolder.LocalApplicationData, "Programs", "Common", format),
            In(SpecialFolder.CommonProgramFiles, format),
        ];

        string[] OnLinux() =>
        [
            In(SpecialFolder.UserProfile, $".{name}"),
            $"/usr/local/lib/{name}",
            $"/usr/lib/{name}",
            $"/usr/lib64/{name}",
        ];

        static string In(SpecialFolder folder, params string[] steps) =>
            Path.Combine([GetFolderPath(folder, SpecialFolderOption.DoNotVerify), .. steps]);
    }

    private static IEnumerable<string> FilesIn(string folder, int depth)
    {
        string[] entries = depth > 0 && Directory.Exists(folder)
            ? Directory.GetFileSystemEntries(folder, "*", new EnumerationOptions())
            : [];
        return entries.Order(StringComparer.Ordinal).SelectMany(path => PluginFile.FormatOf(path) switch
        {
            null => FilesIn(path, depth - 1),

            // Debian links a default to one of them.
            InstrumentInfo.SoundFont when new FileInfo(path).LinkTarget is not null => [],
            _ => [path],
        });
    }
}
