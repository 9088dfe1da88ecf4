using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Cli.Installing;

/// <summary>
/// Replaces or removes several files and folders, all of them or none. The new ones are copied beside their places,
/// and then take those places by renaming, which is undone if a step fails. Nothing is written in place: a running
/// DAW has the old library mapped, and would crash.
/// </summary>
internal sealed class Replacement
{
    private const string Draft = ".part", Old = ".old", Retired = "rta-removed-";

    private readonly Stack<(string From, string To)> moves = [];
    private string current = "";

    /// <param name="parts">A null source removes its target.</param>
    public static void Make(params (string? Source, string Target)[] parts)
    {
        Replacement replacement = new();
        try
        {
            replacement.Apply(parts);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            replacement.Undo(parts);
            string path = replacement.current;
            string cause = InputException.From(path, failure).Message[$"{path}: ".Length..].TrimEnd('.');
            string advice = OperatingSystem.IsWindows()
                ? " Close the DAW, the window and any terminal in that folder, and try again."
                : "";
            throw new InputException(path, $"{cause}. Nothing was changed.{advice}", failure);
        }

        foreach ((_, string target) in parts)
        {
            if (!TryRemove(target + Old))
            {
                Terminal.Warn($"{target + Old} is left over, and can be deleted.");
            }
        }
    }

    private void Apply((string? Source, string Target)[] parts)
    {
        string? running = FindRunningProgram(parts.Select(part => part.Target));
        foreach ((string? source, string target) in parts)
        {
            current = target;
            Remove(target + Draft);
            Remove(target + Old);
            if (source is not null)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target) ?? "");
                Copy(source, target + Draft);
            }
        }

        if (running is not null)
        {
            // Windows lets a running program be moved, but not deleted.
            Move(current = running, Path.Combine(Path.GetTempPath(), $"{Retired}{Guid.NewGuid():N}.tmp"));
        }

        foreach ((string? source, string target) in parts)
        {
            current = target;
            if (Path.Exists(target))
            {
                Move(target, target + Old);
            }

            if (source is not null)
            {
                Move(target + Draft, target);
            }
        }
    }

    /// <summary>
    /// On Windows: refuses files that another program has loaded, and gives this one if it is among them.
    /// </summary>
    private static string? FindRunningProgram(IEnumerable<string> targets)
    {
        if (!OperatingSystem.IsWindows())
        {
            return null;
        }

        Array.ForEach(Directory.GetFiles(Path.GetTempPath(), $"{Retired}*.tmp"), path => TryRemove(path));
        string? running = null;
        foreach (string file in targets.SelectMany(FilesOf))
        {
            if (file.Equals(Environment.ProcessPath, StringComparison.OrdinalIgnoreCase))
            {
                running = file;
            }
            else if (IsInUse(file))
            {
                throw new InputException(
                    file, "is in use. Nothing was changed. Close the DAW and the window, and try again.");
            }
        }

        return running;
    }

    private static string[] FilesOf(string path) =>
        new FileInfo(path).LinkTarget is not null ? []
        : Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories)
        : File.Exists(path) ? [path] : [];

    private static bool IsInUse(string file)
    {
        const int SharingViolation = unchecked((int)0x80070020);
        try
        {
            File.OpenHandle(file, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure.HResult == SharingViolation;
        }
    }

    private void Move(string from, string to)
    {
        Rename(from, to);
        moves.Push((from, to));
    }

    /// <summary>On Windows a virus scanner opens each new file, and its folder cannot move meanwhile.</summary>
    private static void Rename(string from, string to)
    {
        for (int triesLeft = OperatingSystem.IsWindows() ? 30 : 0; ; triesLeft--)
        {
            try
            {
                Directory.Move(from, to);
                return;
            }
            catch (Exception failure) when (triesLeft > 0 && failure is IOException or UnauthorizedAccessException)
            {
                Thread.Sleep(100);
            }
        }
    }

    private void Undo((string? Source, string Target)[] parts)
    {
        while (moves.TryPop(out (string From, string To) move))
        {
            Rename(move.To, move.From);
        }

        Array.ForEach(parts, part => TryRemove(part.Target + Draft));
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
        else if (Path.Exists(path))
        {
            File.Delete(path);
        }
    }

    private static bool TryRemove(string path)
    {
        try
        {
            Remove(path);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
