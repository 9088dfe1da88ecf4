using System.CommandLine;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Cli.Installing;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli.Commands;

internal static class InstallCommand
{
    public static Command Create()
    {
        Option<bool> uninstall = new("--uninstall") { Description = "Remove what install put there, and nothing else." };
        Option<string?> from = new("--from") { Description = "The unpacked archive or dist folder, if this command is not the one inside it.", HelpName = "FOLDER" };
        Option<bool> allUsers =
            new("--all-users") { Description = "On Windows, use Program Files. This needs an administrator." };
        Command command = new("install", "Put the plugins and their window where this user's DAWs look.")
            { uninstall, from, allUsers };
        command.SetAction(given =>
        {
            Places places = given.GetValue(allUsers) ? PlacesForAllUsers() : Places.ForThisUser;
            string folder = Path.GetFullPath(
                given.GetValue(from) is { Length: > 0 } named ? named : Path.Combine(AppContext.BaseDirectory, ".."));

            // Windows cannot rename a folder that a process is in, and a double click starts in the command's own.
            Environment.CurrentDirectory = Path.GetPathRoot(AppContext.BaseDirectory)!;
            if (given.GetValue(uninstall))
            {
                Uninstall(places);
            }
            else
            {
                Install(folder, places);
            }

            if (OperatingSystem.IsWindows())
            {
                MentionOtherCopy(given.GetValue(allUsers));
            }
        });
        return command;
    }

    private static Places PlacesForAllUsers() =>
        !OperatingSystem.IsWindows() ? throw new InputException("--all-users", "is for Windows only")
        : Environment.IsPrivilegedProcess ? Places.ForAllUsers
        : throw new InputException("--all-users", "needs a terminal that was opened with 'Run as administrator'");

    private static void Install(string folder, Places places)
    {
        string SourceOf(string target) => Path.Combine(folder, Path.GetFileName(target));
        if (places.All.FirstOrDefault(target => !Path.Exists(SourceOf(target))) is { } missing)
        {
            throw new InputException(folder, $"holds no {Path.GetFileName(missing)}. The plugins come in the archive and in dist/ after ./build.sh, and not in the .NET tool; name that folder with --from");
        }

        if (!IsForThisSystem(SourceOf(places.Vst3)))
        {
            string system = RuntimeInformation.RuntimeIdentifier;
            throw new InputException(folder, $"holds no plugins for this system. Unpack the archive for {system}");
        }

        Replacement.Make([.. places.All.Select(target => (SourceOf(target), target))]);
        Array.ForEach(places.All, target => Console.WriteLine($"Installed {TextFile.Printable(target)}"));
        Console.WriteLine("Have your DAW scan for new plugins.");
    }

    private static bool IsForThisSystem(string bundle)
    {
        string machine = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string pattern =
            OperatingSystem.IsWindows() ? "*-win" : OperatingSystem.IsMacOS() ? "MacOS" : $"{machine}-linux";
        return Directory.Exists(bundle)
            && Directory.GetDirectories(bundle, pattern, SearchOption.AllDirectories).Length > 0;
    }

    private static void Uninstall(Places places)
    {
        string[] installed = [.. places.All.Where(Path.Exists)];
        Replacement.Make([.. installed.Select(target => ((string?)null, target))]);
        Array.ForEach(installed, target => Console.WriteLine($"Removed {TextFile.Printable(target)}"));
        string? data = Path.GetDirectoryName(places.Program);
        if (Directory.Exists(data) && Directory.GetFileSystemEntries(data).Length == 0)
        {
            Directory.Delete(data);
        }

        if (installed.Length == 0)
        {
            Console.WriteLine("Nothing is installed.");
        }
    }

    /// <summary>A DAW that finds both may load either, so an upgrade could seem to do nothing.</summary>
    private static void MentionOtherCopy(bool wasForAllUsers)
    {
        if ((wasForAllUsers ? Places.ForThisUser : Places.ForAllUsers).All.Any(Path.Exists))
        {
            Console.WriteLine(wasForAllUsers
                ? "There is another copy, for this user alone. 'rta install --uninstall' removes it."
                : "There is another copy, for all users. 'rta install --uninstall --all-users' removes it.");
        }
    }
}
