using System.CommandLine;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli.Commands;

internal static class InstallCommand
{
    public static Command Create()
    {
        Option<bool> uninstall = new("--uninstall") { Description = "Remove what install put there, and nothing else." };
        Option<string?> from = new("--from") { Description = "The unpacked archive or dist folder, if this command is not the one inside it.", HelpName = "FOLDER" };
        Command command = new("install", "Put the plugins and their window where this user's DAWs look.") { uninstall, from };
        command.SetAction(given =>
        {
            if (given.GetValue(uninstall))
            {
                Uninstall();
            }
            else
            {
                Install(Path.GetFullPath(given.GetValue(from) is { Length: > 0 } folder ? folder : Path.Combine(AppContext.BaseDirectory, "..")));
            }
        });
        return command;
    }

    private static string[] Targets() => [Path.Combine(PluginFolder("VST3"), "RealtimeAnalysis.vst3"), Path.Combine(PluginFolder("CLAP"), "RealtimeAnalysis.clap"), UserFolders.Program];

    private static string PluginFolder(string format)
    {
        string home = Environment.GetFolderPath(OperatingSystem.IsWindows() ? Environment.SpecialFolder.LocalApplicationData : Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return OperatingSystem.IsWindows() ? Path.Combine(home, "Programs", "Common", format)
            : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Audio", "Plug-Ins", format)
            : Path.Combine(home, "." + format.ToLowerInvariant());
    }

    private static void Install(string folder)
    {
        (string Source, string Target)[] parts = [.. Targets().Select(target => (Path.Combine(folder, Path.GetFileName(target)), target))];
        if (parts.FirstOrDefault(part => !Path.Exists(part.Source)).Source is { } missing)
        {
            throw new InputException(folder, $"holds no {Path.GetFileName(missing)}. The plugins come in the archive and in dist/ after ./build.sh, and not in the .NET tool; name that folder with --from");
        }

        foreach ((string source, string target) in parts)
        {
            // A running DAW has the old library mapped, and would crash if it were overwritten in place.
            string draft = target + ".part";
            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? "");
            Remove(draft);
            Copy(source, draft);
            Remove(target);
            Directory.Move(draft, target);
            Console.WriteLine($"Installed {TextFile.Printable(target)}");
        }

        Console.WriteLine("Have your DAW scan for new plugins.");
    }

    private static void Uninstall()
    {
        string[] installed = [.. Targets().Where(Path.Exists)];
        foreach (string target in installed)
        {
            Remove(target);
            Console.WriteLine($"Removed {TextFile.Printable(target)}");
        }

        if (Directory.Exists(UserFolders.Data) && Directory.GetFileSystemEntries(UserFolders.Data).Length == 0)
        {
            Directory.Delete(UserFolders.Data);
        }

        if (installed.Length == 0)
        {
            Console.WriteLine("Nothing is installed.");
        }
    }

    private static void Copy(string source, string target)
    {
        if (File.Exists(source))
        {
            File.Copy(source, target);
            return;
        }

        Directory.CreateDirectory(target);
        foreach (string entry in Directory.GetFileSystemEntries(source))
        {
            Copy(entry, Path.Combine(target, Path.GetFileName(entry)));
        }
    }

    /// <summary>A link is removed, and not what it leads to.</summary>
    private static void Remove(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
        else
        {
            File.Delete(path);
        }
    }
}
