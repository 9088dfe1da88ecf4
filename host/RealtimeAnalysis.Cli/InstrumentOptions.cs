using System.CommandLine;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Cli;

/// <summary>The options by which <c>rta live</c> and <c>rta render</c> choose what plays the notes.</summary>
internal sealed class InstrumentOptions
{
    // After "auto", in the order of TuningWay.
    private static readonly string[] Ways = ["auto", "expression", "mpe", "channels", "mts", "copies", "none"];

    private readonly Option<string?> instrument = Options.File(
        "--instrument",
        "A CLAP or VST3 instrument, in place of the built-in voice: its file, or a name from 'rta devices'.");

    private readonly Option<string?> soundFont =
        Options.File("--soundfont", "An SF2 SoundFont, in place of the built-in voice.");

    private readonly Option<string?> name =
        new("--instrument-name") { Description = "Which to take, if the file holds several.", HelpName = "NAME" };

    private readonly Option<string> way =
        Options.Choice("--tuning-by", "How the instrument is told its pitches. Auto finds out by listening.", Ways);

    private readonly Option<double> range = Options.Number(
        "--instrument-range",
        "The instrument's bend range in semitones, in place of the measured one.",
        0,
        InstrumentChoice.LeastRange,
        InstrumentChoice.MostRange);

    private readonly Option<int> copies = Options.Number(
        "--copies",
        "How many copies to run of an instrument that has one bend for all notes.",
        InstrumentChoice.UsualCopies,
        1,
        InstrumentChoice.MostCopies);

    public InstrumentOptions() => range.DefaultValueFactory = null;

    public void AddTo(Command command) =>
        ((List<Option>)[instrument, name, way, range, copies, soundFont]).ForEach(command.Add);

    public string? SoundFontOf(ParseResult given) => given.GetValue(soundFont);

    /// <summary>Null without <c>--instrument</c>.</summary>
    public InstrumentChoice? PluginOf(ParseResult given)
    {
        if (given.GetValue(instrument) is not { } path)
        {
            Option? stray =
                ((List<Option>)[name, way, range, copies]).Find(each => given.GetResult(each) is { Implicit: false });
            return stray is null ? null : throw new InputException(stray.Name, "needs --instrument");
        }

        int chosen = Array.IndexOf(Ways, given.GetValue(way));
        return path.Length == 0 ? throw new InputException(instrument.Name, "expected a file or a name")
            : SoundFontOf(given) is not null ? throw new InputException(soundFont.Name, "cannot go with --instrument")
            : new InstrumentChoice(
                path,
                given.GetValue(name),
                chosen == 0 ? null : (TuningWay)(chosen - 1),
                given.GetResult(range) is null ? null : given.GetValue(range),
                given.GetValue(copies));
    }
}
