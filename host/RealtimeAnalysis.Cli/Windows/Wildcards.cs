namespace RealtimeAnalysis.Cli.Windows;

/// <summary>Does for <c>*</c> and <c>?</c> what a Unix shell does, and Windows leaves to each program.</summary>
internal static class Wildcards
{
    private static readonly char[] Signs = ['*', '?'];

    // Simple matching, or *.mid would also find song.midi by its short name.
    private static readonly EnumerationOptions Visible = new()
    {
        MatchType = MatchType.Simple,
        MatchCasing = MatchCasing.CaseInsensitive,
    };

    /// <summary>Each pattern gives way to the paths that it matches, in order. One that matches none stays.</summary>
    public static string[] Expand(IEnumerable<string> arguments) =>
        [.. arguments.SelectMany(
            argument => HasSigns(argument) && Match(argument) is [_, ..] paths ? paths : [argument])];

    // The question mark of a root such as \\?\C:\ is no wildcard.
    private static bool HasSigns(string path) => path.IndexOfAny(Signs, Path.GetPathRoot(path)?.Length ?? 0) >= 0;

    private static string[] Match(string pattern)
    {
        if (!HasSigns(pattern))
        {
            return Path.Exists(pattern) ? [pattern] : [];
        }

        string parent = Path.GetDirectoryName(pattern) ?? "", name = Path.GetFileName(pattern);
        string[] folders = parent.Length == 0 ? [""] : [.. Match(parent).Where(Directory.Exists)];
        return [.. folders.SelectMany(folder => name.Length == 0 ? [folder] : MatchIn(folder, name))];
    }

    private static IEnumerable<string> MatchIn(string folder, string pattern) => Directory
        .GetFileSystemEntries(folder.Length == 0 ? "." : folder, pattern, Visible)
        .Select(path => Path.GetFileName(path))
        .Where(name => !name.StartsWith('.') || pattern.StartsWith('.'))
        .Order(StringComparer.Ordinal)
        .Select(name => Path.Combine(folder, name));
}
