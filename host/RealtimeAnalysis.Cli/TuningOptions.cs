using System.CommandLine;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Scala;
using RealtimeAnalysis.Window;
using RealtimeAnalysis.Window.Files;

namespace RealtimeAnalysis.Cli;

/// <summary>The options that say how to tune, for every command that tunes.</summary>
internal sealed class TuningOptions
{
    private static readonly string[] Modes = ["adaptive", "steady", "scale"];
    private static readonly string[] Presets = ["twelve", "major", "minor", "pentatonic", "ryukyu", "yo", "in"];

    private readonly Option<string?> preset = new("--preset")
    {
        Description = "Start from piano, organ, barbershop-sevenths, drone, follow-the-band, or a preset of your own.",
        HelpName = "NAME",
    };

    private readonly Option<string> mode = Options.Choice("--mode", "Pure chords with gliding notes, notes that never move, or a fixed scale.", Modes);
    private readonly Option<string?> scale = new("--scale") { Description = $"A .scl, .ascl or .tun file, or {string.Join(", ", Presets)}. Implies --mode scale.", HelpName = "SCALE" };
    private readonly Option<string?> map = Options.File("--kbm", "A Scala keyboard map for the scale.");
    private readonly Option<string?> tonic = new("--tonic") { Description = "The scale's tonic, such as D or Bb. Without it, the tonic follows the key.", HelpName = "NOTE" };
    private readonly Option<string> primeLimit = Options.Choice("--prime-limit", "The largest prime in a ratio. With 7, a dominant seventh is 4:5:6:7.", "5", "3", "7", "11", "13");
    private readonly (ParameterId Id, Option<float> Option)[] numbers =
    [
        (ParameterId.ConcertPitch, For(ParameterId.ConcertPitch, "--concert-pitch", "The pitch of A, in hertz.")),
        (ParameterId.Depth, For(ParameterId.Depth, "--depth", "From 0, tempered, to 100, just.")),
        (ParameterId.Glide, For(ParameterId.Glide, "--glide", "The milliseconds in which a held note moves by a comma or more.")),
    ];

    /// <summary>An option with a parameter's range and default.</summary>
    public static Option<float> For(ParameterId id, string name, string description) =>
        Options.Number(name, description, Parameters.Of(id).Default, Parameters.Of(id).Minimum, Parameters.Of(id).Maximum);

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[preset, mode, scale, map, tonic, primeLimit,
            .. numbers.Select(number => number.Option)])
        {
            command.Add(option);
        }
    }

    /// <summary>The files that the options name, which no output may replace.</summary>
    public IEnumerable<string> Files(ParseResult given) =>
        new[] { given.GetValue(preset), given.GetValue(scale), given.GetValue(map) }.OfType<string>()
            .Where(File.Exists);

    public Preset? PresetOf(ParseResult given) =>
        given.GetValue(preset) is { } name ? Preset.Find(name, new WindowOptions().TuningPresetFolder) : null;

    public void Apply(ParseResult given, AudioEngine engine)
    {
        string? scaleName = given.GetValue(scale);
        bool isModeGiven = given.GetResult(mode) is { Implicit: false };
        if (scaleName is not null && isModeGiven && given.GetValue(mode) != "scale")
        {
            throw new InputException("--scale", $"has no effect with --mode {given.GetValue(mode)}");
        }

        engine.SetParameter(ParameterId.Mode, scaleName is null ? Array.IndexOf(Modes, given.GetValue(mode)) : (int)TuningMode.Scale);
        engine.SetParameter(ParameterId.PrimeLimit, Array.IndexOf(Parameters.Of(ParameterId.PrimeLimit).Choices, given.GetValue(primeLimit)));
        engine.SetParameter(ParameterId.Tonic, given.GetValue(tonic) is string note ? TonicChoice(note) : 0);
        foreach ((ParameterId id, Option<float> option) in numbers)
        {
            engine.SetParameter(id, given.GetValue(option));
        }

        if (PresetOf(given) is { } found)
        {
            // Only what was typed outranks the preset, and no option's default does.
            (ParameterId Id, Option Option)[] options =
            [
                (ParameterId.Mode, mode), (ParameterId.Mode, scale), (ParameterId.PrimeLimit, primeLimit),
                (ParameterId.Tonic, tonic), .. numbers.Select(number => (number.Id, (Option)number.Option)),
            ];
            var typed =
                options.Where(each => given.GetResult(each.Option) is { Implicit: false }).Select(each => each.Id);
            (found with { Values = [.. found.Values.ExceptBy(typed, each => each.Id)] }).ApplyTo(engine);
        }

        if (scaleName is not null || given.GetValue(map) is not null)
        {
            ApplyScale(engine, scaleName ?? Presets[0], given.GetValue(map));
        }
    }

    private static int TonicChoice(string note)
    {
        int letter = note.Length == 0 ? -1 : "C D EF G A B".IndexOf(char.ToUpperInvariant(note[0]), StringComparison.Ordinal);
        int? accidental = note.Length == 0 ? null : note[1..] switch { "" => 0, "#" or "♯" => 1, "b" or "♭" => -1, _ => null };
        return note.Equals("auto", StringComparison.OrdinalIgnoreCase) ? 0
            : letter >= 0 && note[0] != ' ' && accidental is int semitones ? 1 + ((letter + semitones + 12) % 12)
            : throw new InputException("--tonic", $"expected a note such as C, F# or Bb, but found {TextFile.Quote(note)}");
    }

    private static void ApplyScale(AudioEngine engine, string name, string? mapPath)
    {
        int preset = Array.IndexOf(Presets, name.ToLowerInvariant());
        if (preset >= 0)
        {
            engine.SetParameter(ParameterId.Scale, mapPath is null ? preset : throw new InputException("--kbm", "needs a Scala file as --scale"));
            return;
        }

        var scala = File.Exists(name) ? ScalaScale.Read(name) : throw new InputException(name, $"is neither a Scala file nor one of {string.Join(", ", Presets)}");
        engine.SetKeyFrequencies(scala.Description, scala.Frequencies(mapPath is null ? null : KeyboardMap.Read(mapPath)));
    }
}
