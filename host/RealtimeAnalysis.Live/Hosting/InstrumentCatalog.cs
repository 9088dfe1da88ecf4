using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>What a scan of a file gave, for as long as the file keeps its stamp.</summary>
/// <param name="Hang">Kept so that a list waits only once for a plugin. Other faults are quick to find again.</param>
internal sealed record ScannedFile(string Path, string Stamp, InstrumentInfo[] Instruments, string? Hang = null);

internal sealed record ScannedFiles(int Version, ScannedFile[] Files) : IStored
{
    public static int LatestVersion => 1;

    public string? FindFlaw() =>
        Files.Any(file => file is null || file.Instruments.Any(each => each is null)) ? "an empty entry" : null;
}

/// <summary>
/// Finds instruments, by file or among those installed. A plugin is scanned once, in another process.
/// </summary>
/// <param name="folder">Where what was scanned is remembered.</param>
/// <param name="say">Gets a line for each plugin that is broken.</param>
internal sealed class InstrumentCatalog(string folder, Probe probe, Action<string> say)
{
    private readonly StoredFile<ScannedFiles> memory =
        new(Path.Combine(folder, "scanned.json"), SetupJson.Default.ScannedFiles);

    private readonly HashSet<string> saidFaults = [];
    private List<ScannedFile>? scanned;

    /// <summary>Differs after a plugin was updated.</summary>
    public static string StampOf(string path)
    {
        FileInfo library = new(PluginFile.LibraryOf(path));
        library = library.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? library;
        return $"{library.Length}-{library.LastWriteTimeUtc.Ticks}";
    }

    /// <summary>In the order of their names. A broken plugin is said the first time only.</summary>
    public List<InstrumentInfo> ListInstalled() => ListInstalled(broken =>
    {
        if (saidFaults.Add(broken.Path))
        {
            say(broken.Line);
        }
    });

    /// <exception cref="InputException">There is no such instrument, or it is broken.</exception>
    public InstrumentInfo Find(InstrumentChoice choice)
    {
        string asked = choice.Path;
        if (PluginFile.FormatOf(asked) is null && Path.GetFileName(asked) == asked && !Path.Exists(asked))
        {
            // Broken plugins are news only if the one that is sought may be among them.
            List<string> faults = [];
            if (Pick(ListInstalled(broken => faults.Add(broken.Line)), asked) is { } installed)
            {
                return installed;
            }

            faults.ForEach(say);
            throw new InputException(asked, "is no file, and no installed instrument; 'rta devices' lists them");
        }

        InstrumentInfo[] held = ListIn(asked);
        string names = string.Join(", ", held.Select(each => each.Name));
        if (held.Length > 1 && choice.Name is null)
        {
            say($"{asked} holds {names}. The first plays; --instrument-name takes another.");
        }

        return (choice.Name is null ? held.FirstOrDefault() : Pick(held, choice.Name)) ?? throw new InputException(
            asked,
            held.Length == 0
                ? "holds no instrument, and effects are not hosted"
                : $"has no instrument named {TextFile.Quote(choice.Name!)}, but {names}");
    }

    /// <exception cref="InputException">It is no instrument's file, or is broken.</exception>
    public InstrumentInfo[] ListIn(string path) =>
        Scan(BundleOf(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))), isAskedFor: true);

    /// <summary>
    /// Where a preset's instrument is on this machine. A preset may be anyone's, so it runs only a plugin that is
    /// installed or was once chosen here, and opens no file on another machine.
    /// </summary>
    public InstrumentChoice Locate(InstrumentChoice named)
    {
        string path = named.Path, fileName = path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        string? format = PluginFile.FormatOf(path);
        scanned ??= [.. memory.Load()?.Files ?? []];
        bool isTrusted = format == InstrumentInfo.SoundFont
            ? Path.IsPathFullyQualified(path) && path is not ['/' or '\\', '/' or '\\' or '?', ..]
            : scanned.Exists(file => file.Path == path);
        if (isTrusted && Path.Exists(path))
        {
            return named;
        }

        InstrumentInfo? installed = ListInstalled().Find(each => each.Format == format
            && (format == InstrumentInfo.SoundFont ? Path.GetFileName(each.Path) == fileName : each.Id == named.Name));
        return installed is null
            ? throw new InputException(fileName, "this preset's instrument is not installed; choose its file once")
            : named with { Path = installed.Path };
    }

    /// <summary>A whole name wins over a part of one, and CLAP over VST3, since it passes on all of MIDI.</summary>
    private static InstrumentInfo? Pick(IEnumerable<InstrumentInfo> instruments, string name) => instruments
        .Where(each => each.Id == name || each.Name.Contains(name, StringComparison.OrdinalIgnoreCase))
        .OrderBy(each => each.Id != name && each.Name.Length != name.Length)
        .ThenBy(each => each.Format != "CLAP")
        .FirstOrDefault();

    /// <summary>A file dialog can only choose the library inside a bundle.</summary>
    private static string BundleOf(string path) =>
        new FileInfo(path).Directory?.Parent is { Name: "Contents", Parent.FullName: string bundle }
            && PluginFile.FormatOf(bundle) == "VST3" ? bundle : path;

    private List<InstrumentInfo> ListInstalled(Action<(string Path, string Line)> sayFault)
    {
        List<InstrumentInfo> found = [];
        foreach (string path in PluginFolders.ListFiles())
        {
            try
            {
                found.AddRange(Scan(path, isAskedFor: false));
            }
            catch (InputException broken)
            {
                sayFault((path, $"{broken.Message}."));
            }
        }

        return [.. found.OrderBy(each => each.Name, StringComparer.OrdinalIgnoreCase)];
    }

    private InstrumentInfo[] Scan(string path, bool isAskedFor)
    {
        string? format = Path.Exists(path) ? PluginFile.FormatOf(path) : throw new InputException(path, "no such file");
        if (format is null)
        {
            throw new InputException(path, "expected a CLAP or VST3 instrument, or an SF2 SoundFont");
        }

        try
        {
            return format == InstrumentInfo.SoundFont ? [InstrumentInfo.OfSoundFont(path)] : ScanPlugin(
                path, isAskedFor);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }
    }

    private InstrumentInfo[] ScanPlugin(string path, bool isAskedFor)
    {
        scanned ??= [.. memory.Load()?.Files ?? []];
        string stamp = StampOf(path);
        if (scanned.Find(file => file.Path == path && file.Stamp == stamp) is { } known
            && (known.Hang is null || !isAskedFor))
        {
            return known.Hang is null ? known.Instruments : throw new InvalidDataException(known.Hang);
        }

        try
        {
            return Remember(new ScannedFile(path, stamp, probe.Scan(path))).Instruments;
        }
        catch (InvalidDataException fault) when (fault.InnerException is TimeoutException)
        {
            Remember(new ScannedFile(path, stamp, [], "it hung when it was scanned; --instrument FILE tries again"));
            throw;
        }
    }

    private ScannedFile Remember(ScannedFile news)
    {
        scanned = [.. scanned!.Where(file => file.Path != news.Path && Path.Exists(file.Path)), news];
        try
        {
            if (memory.IsWritable)
            {
                memory.Save(new ScannedFiles(ScannedFiles.LatestVersion, [.. scanned]));
            }
        }
        catch (InputException)
        {
            // The only loss is that it will be scanned again.
        }

        return news;
    }
}
