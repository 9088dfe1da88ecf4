using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using static RealtimeAnalysis.Engine.ParameterId;

namespace RealtimeAnalysis.Window.Files;

/// <summary>
/// A way to tune: the Tuning group's values, and a user's own scales. Output, voice and OSC belong to the rig, and
/// stay. Its file is a saved state, with that format's version and checksum, or a
/// <see cref="StoredPreset"/> around one.
/// </summary>
/// <param name="Tables">Null if it leaves the user's scales alone.</param>
internal sealed record Preset(string Name, (ParameterId Id, float Value)[] Values, UserTables? Tables = null)
{
    public const string Ending = ".rtapreset";

    private const int LongestName = 60;

    /// <summary>These keep the concert pitch, which is the band's.</summary>
    public static readonly Preset[] BuiltIn =
    [
        Of("Default"),
        Of("Piano", (Mode, (int)TuningMode.Steady)),
        Of("Organ", (Glide, 60)),
        Of("Barbershop sevenths", (PrimeLimit, 2), (Glide, 40)),
        Of("Drone", (Mode, (int)TuningMode.Scale), (Tonic, 1)),
        Of("Follow the band", (FollowAudio, 1)),
    ];

    /// <summary>The preset's file if that holds an instrument too, which only a live host can load.</summary>
    public string? InstrumentPath { get; init; }

    private static IEnumerable<Parameter> Held =>
        Parameters.All.ToArray().Where(parameter => ParameterGuide.GroupOf(parameter.Id) == ParameterGroup.Tuning);

    /// <summary>The built-in names, and then the user's.</summary>
    public static string[] Names(string folder) =>
        [.. BuiltIn.Select(preset => preset.Name), .. FilesIn(folder).Select(NameOf)];

    /// <summary>By its name, in any case and with hyphens for spaces, or by the path of its file.</summary>
    public static Preset Find(string name, string folder)
    {
        if (Array.Find(BuiltIn, preset => AreAlike(preset.Name, name)) is { } builtIn)
        {
            return builtIn;
        }

        string names = TextFile.Printable(string.Join(", ", Names(folder)));
        return Read(FileOf(name, folder) ?? (File.Exists(name) ? name : null)
            ?? throw new InputException(TextFile.Quote(name), $"is neither a preset's file nor one of {names}"));
    }

    /// <summary>The file of the user's preset of this name, if there is one.</summary>
    public static string? FileOf(string name, string folder) =>
        FilesIn(folder).OrderBy(path => NameOf(path) != name).FirstOrDefault(path => AreAlike(NameOf(path), name));

    public static Preset Take(string name, Func<ParameterId, float> valueOf, UserTables tables) =>
        new(name, [.. Held.Select(parameter => (parameter.Id, valueOf(parameter.Id)))], tables);

    public void ApplyTo(AudioEngine engine)
    {
        if (Tables is { } tables)
        {
            engine.Settings.SetCustomSet(tables.CustomSet);
            engine.Settings.SetScala(tables.ScalaName, tables.ScalaHertz);
        }

        Array.ForEach(Values, each => engine.SetParameter(each.Id, each.Value));
    }

    /// <summary>Replaces the user's preset of this name, and returns the path.</summary>
    public string Save(string folder)
    {
        string path = PlaceIn(folder);
        AtomicFile.Write(path, stream => stream.Write(ToState()));
        return path;
    }

    public byte[] ToState()
    {
        using AudioEngine engine = new();
        ApplyTo(engine);
        return engine.SaveState();
    }

    /// <summary>The path to save it under.</summary>
    public string PlaceIn(string folder)
    {
        // What Windows forbids is refused everywhere, so that presets can be carried there.
        bool isFileName =
            !Name.StartsWith('.') && !Name.Any(each => char.IsControl(each) || "/\\:*?\"<>|".Contains(each));
        if (Name.Length is 0 or > LongestName || !isFileName)
        {
            throw new InputException(
                "A preset's name",
                $"needs 1 to {LongestName} characters, no dot first, and none of / \\ : * ? \" < > |");
        }

        if (BuiltIn.Any(preset => AreAlike(preset.Name, Name)))
        {
            throw new InputException(TextFile.Quote(Name), "is a built-in preset; choose another name");
        }

        return Path.GetFullPath(
            FileOf(Name, folder) ?? Path.Combine(Directory.CreateDirectory(folder).FullName, Name + Ending));
    }

    private static Preset Of(string name, params (ParameterId Id, float Value)[] changes) => new(name,
    [
        .. Held.Where(parameter => parameter.Id != ConcertPitch).Select(parameter =>
            changes.FirstOrDefault(change => change.Id == parameter.Id, (parameter.Id, parameter.Default))),
    ]);

    private static Preset Read(string path)
    {
        byte[] state = new byte[SavedState.MostBytes];
        using AudioEngine engine = new();
        try
        {
            using FileStream file = File.OpenRead(path);
            state = state[..file.ReadAtLeast(state, state.Length, throwOnEndOfStream: false)];
            bool holdsInstrument = !state.AsSpan().StartsWith("RTAS"u8);
            return engine.TryLoadState(holdsInstrument ? StoredPreset.Read(path).Settings : state)
                ? Take(NameOf(path), engine.GetParameter, engine.Settings.Tables) with
                {
                    InstrumentPath = holdsInstrument ? Path.GetFullPath(path) : null,
                }
                : throw new InputException(path, "is not a preset, or is damaged or from a newer release");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }
    }

    private static IEnumerable<string> FilesIn(string folder) =>
        Directory.Exists(folder)
            ? Directory.GetFiles(folder, $"*{Ending}").Order(StringComparer.OrdinalIgnoreCase)
            : [];

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    private static bool AreAlike(string one, string other) =>
        one.Replace('-', ' ').Equals(other.Replace('-', ' '), StringComparison.OrdinalIgnoreCase);
}
