using System.Collections.Concurrent;

namespace RealtimeAnalysis.Offline.Files;

/// <summary>An output that appears whole at <see cref="Commit"/> or not at all, and never takes the place of an input.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly StringComparer Names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
    private static readonly ConcurrentDictionary<string, bool> Drafts = [];

    private readonly string target;
    private readonly string? draft;

    public AtomicFile(string path, params IEnumerable<string> inputs)
    {
        Check(path, inputs);
        target = Resolve(path);

        // Renaming over a device such as /dev/null would replace it. On Linux a shell's pipe leads into /proc.
        bool isDevice = Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd"
            || Path.GetDirectoryName(target) == "/dev" || target.StartsWith("/proc/", StringComparison.Ordinal);
        draft = isDevice ? null : Path.Combine(Path.GetDirectoryName(target) ?? "", $".rta-{Guid.NewGuid():N}.part");
        if (draft is not null)
        {
            Drafts[draft] = true;
        }

        try
        {
            Stream = new FileStream(draft ?? path, isDevice ? FileMode.Open : FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1 << 16);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }
    }

    public FileStream Stream { get; }

    public static void Write(string path, Action<Stream> write, params IEnumerable<string> inputs)
    {
        try
        {
            using AtomicFile file = new(path, inputs);
            write(file.Stream);
            file.Commit();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }
    }

    /// <summary>For a process that a signal is about to end, and so will dispose of nothing.</summary>
    public static void DeleteDrafts() => Drafts.Keys.Where(File.Exists).ToList().ForEach(File.Delete);

    /// <summary>Refuses a path that cannot be written. Call it before long work.</summary>
    public static void Check(string path, params IEnumerable<string> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}'", "expected the name of a file to write");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(path, "no such folder");
        }

        // Renaming a draft over it would get round the protection.
        if (new FileInfo(Resolve(path)) is { Exists: true } old
            && (OperatingSystem.IsWindows() ? old.IsReadOnly : old.IsReadOnly || !old.UnixFileMode.HasFlag(UnixFileMode.UserWrite)))
        {
            throw new InputException(path, "is read-only; make it writable, or choose another name for the output");
        }

        if (path.Contains('\uFFFD', StringComparison.Ordinal))
        {
            throw new InputException(path, "the name is not valid UTF-8; choose another name for the output");
        }

        CheckApart([path], inputs);
    }

    /// <summary>Refuses any output that leads to an input.</summary>
    public static void CheckApart(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        HashSet<string> places = new(inputs.Where(input => input.Length > 0).Select(Resolve), Names);
        if (outputs.FirstOrDefault(output => output.Length > 0 && places.Contains(Resolve(output))) is { } path)
        {
            throw new InputException(path, "is also an input; choose another name for the output");
        }
    }

    /// <summary>Whether two paths lead to one place, through any links.</summary>
    public static bool AreSame(string a, string b) => a.Length > 0 && b.Length > 0 && Names.Equals(Resolve(a), Resolve(b));

    public void Commit()
    {
        Stream.Flush(flushToDisk: draft is not null);
        Stream.Dispose();
        if (draft is null)
        {
            return;
        }

        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }

        File.Move(draft, target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (draft is not null)
            {
                File.Delete(draft);
                Drafts.TryRemove(draft, out _);
            }
        }
    }

    private static string Resolve(string path)
    {
        // Ends a circle of links.
        int linksLeft = 40;
        return Follow(path);

        string Follow(string step)
        {
            string full = Path.GetFullPath(step);
            if (Path.GetDirectoryName(full) is not string parent)
            {
                return full;
            }

            string folder = Follow(parent), resolved = Path.Combine(folder, Path.GetFileName(full));
            return new FileInfo(resolved).LinkTarget is string link && linksLeft-- > 0 ? Follow(Path.Combine(folder, link)) : resolved;
        }
    }
}
