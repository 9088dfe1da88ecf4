using System.IO.Enumeration;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Pieces;

/// <summary>Turns the files and folders that a user names into files of music.</summary>
internal static class PieceFiles
{
    private static readonly string[] MidiExtensions = [".mid", ".midi", ".kar", ".rmi"];
    private static readonly string[] AudioExtensions =
    [
        ".wav", ".w64", ".rf64", ".aif", ".aiff", ".aifc", ".caf", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".mp2", ".aac", ".m4a", ".m4b", ".mp4",

        // These cannot be read, and so get a line that says how to convert them.
        ".wma", ".ape", ".wv", ".amr", ".ac3", ".au", ".dsf", ".dff", ".mpc", ".tta", ".ra",
    ];

    /// <summary>A folder gives, by name, what lies in and below it and is music by its content, or claims to be by its name. Hidden files are passed over.</summary>
    public static List<string> Expand(IEnumerable<string> paths) => [.. paths.SelectMany(path => Directory.Exists(path) ? InFolder(path, isMidiOnly: false) : [path])];

    /// <summary>The same for MIDI alone, and without subfolders, where an earlier run's output may lie.</summary>
    public static List<string> ExpandMidi(IEnumerable<string> paths) => [.. paths.SelectMany(path => Directory.Exists(path) ? InFolder(path, isMidiOnly: true) : [path])];

    private static List<string> InFolder(string folder, bool isMidiOnly)
    {
        FileSystemEnumerable<string> entries = new(folder, (ref entry) => entry.ToSpecifiedFullPath(), new EnumerationOptions { RecurseSubdirectories = !isMidiOnly })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !entry.FileName.StartsWith('.'),
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        List<string> found = [.. entries.Where(path => IsMusic(path, isMidiOnly)).Order(StringComparer.Ordinal)];
        return found.Count > 0 ? found : throw new InputException(folder, $"the folder holds no MIDI {(isMidiOnly ? "" : "or audio ")}file");
    }

    private static bool IsMusic(string path, bool isMidiOnly)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        try
        {
            // A named pipe has no length, and opening it would wait for ever.
            return MidiExtensions.Contains(extension) || (!isMidiOnly && AudioExtensions.Contains(extension))
                || (new FileInfo(path).Length > 0 && FileKinds.Of(path) is var kind && (isMidiOnly ? kind == FileKind.Midi : kind >= FileKind.Midi));
        }
        catch (Exception failure) when (failure is InputException or IOException)
        {
            return false;
        }
    }
}
