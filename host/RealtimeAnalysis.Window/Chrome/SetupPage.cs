using Avalonia;
using Avalonia.Controls;
using Avalonia.Layout;
using Avalonia.Media;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Window.Files;
using RealtimeAnalysis.Window.Model;
using RealtimeAnalysis.Window.Views;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The live host's devices and instrument, with meters that show whether they work.</summary>
internal sealed class SetupPage
{
    private const double LabelWidth = 110, ButtonWidth = 104;

    // On Linux a VST3 is a folder, in which a dialog can choose only the library.
    private static readonly string[] InstrumentFiles = ["*.clap", "*.vst3", "*.so", "*.sf2"];

    private readonly Session session;
    private readonly List<Action<HostState>> showers = [];
    private readonly LevelMeter level = new LevelMeter().Named("Input level", "The audio input's peak");
    private readonly MidiLight midiIn = new MidiLight("in").Named("MIDI in", "Messages from the keyboards");
    private readonly MidiLight midiOut = new MidiLight("out").Named("MIDI out", "Messages that were retuned and sent");
    private HostState? shown;

    public SetupPage(Session session, IFileChooser chooser, Errands errands)
    {
        this.session = session;
        Border audio = Widgets.Group("Audio", LabelWidth,
        [
            Line("Service", SetupItem.AudioService, "Audio service", "Automatic takes JACK if its server runs"),
            Line("Output", SetupItem.AudioOut, "Audio output", "Where the sound is played"),
            Line("Input", SetupItem.AudioIn, "Audio input", "What is analysed. It is not played"),
            Widgets.Line("Level", level),
            Line("Block", SetupItem.Block, "Block size", "Smaller answers sooner. Go larger if the sound crackles"),
            Note("Audio status", state => state.Audio),
        ]);
        Button calibrate = Button(
            "Calibrate",
            "Play test notes on the synthesizer, listen on the audio input, and set the output that tunes it",
            () => session.Host.Ask(new HostRequest(RequestKind.Calibrate)));
        showers.Add(state => calibrate.Content = state.IsCalibrating ? "Stop" : "Calibrate");
        Grid synthesizer = Widgets.Columns(
            "*,Auto", List(SetupItem.MidiOut, "MIDI output", "Plays in place of the built-in voice"), calibrate);
        Border midi = Widgets.Group("MIDI", LabelWidth,
        [
            Line("Keyboard", SetupItem.MidiIn, "MIDI input", "What you play on"),
            Widgets.Line("Synthesizer", synthesizer),
            Widgets.Line("Activity", Widgets.Columns("*,*", midiIn, midiOut)),
            Note("MIDI status", state => state.Midi),
            Note("Calibration", state => state.Calibration, isMuted: false),
        ]);
        Content = Widgets.Rows(
            "*,Auto,Auto",
            Widgets.Columns("*,*", audio, midi),
            InstrumentGroup(() => errands.Run(() => ChooseFile(chooser))),
            Note("Memory", state => state.Memory));
        Content.AttachedToVisualTree += (_, _) =>
        {
            session.Host.Ask(new HostRequest(RequestKind.List));
            session.Host.Ask(new HostRequest(RequestKind.List, SetupItem.Instrument));
        };
    }

    public Control Content { get; }

    public void Show()
    {
        HostMeters meters = session.Link.TakeHostMeters();
        level.Show(meters.InputPeak);
        midiIn.Show(meters.MidiIn);
        midiOut.Show(meters.MidiOut);
        if (session.Host.State is { } state && !ReferenceEquals(state, shown))
        {
            // While nothing is shown, a list's change is no choice of the user's.
            shown = null;
            showers.ForEach(show => show(state));
            shown = state;
        }
    }

    private static Button Button(string text, string tip, Action press)
    {
        Button button = Widgets.Button(text, tip, press);
        (button.Width, button.HorizontalContentAlignment) = (ButtonWidth, HorizontalAlignment.Center);
        return button;
    }

    private Border InstrumentGroup(Action chooseFile)
    {
        Button editor = Button(
            "Editor", "Open the plugin's own window", () => session.Host.Ask(new HostRequest(RequestKind.OpenEditor)));
        showers.Add(state => editor.IsEnabled = state.HasEditor);
        TextBlock sentence = Note("Instrument status", state => state.Instrument, isMuted: false);
        sentence.MinHeight = 40;
        return Widgets.Group("Instrument", LabelWidth,
        [
            Widgets.Line("Sound", Widgets.Columns(
                "*,Auto,Auto",
                List(SetupItem.Instrument, "Instrument", "An installed plugin or SoundFont, or the built-in voice"),
                Button("File…", "Load a CLAP, VST3 or SF2 file that is not listed", chooseFile),
                editor)),
            Widgets.Line("Tuned by", Widgets.Columns(
                "*,220,216",
                List(SetupItem.TuningWay, "Way of tuning", "How the plugin is told its pitches"),
                List(SetupItem.BendRange, "Instrument range", "The plugin's bend range, in semitones"),
                List(SetupItem.Copies, "Copies", "More copies keep more notes in tune, and take more memory"))),
            sentence,
        ]);
    }

    private async Task<string?> ChooseFile(IFileChooser chooser) =>
        await chooser.OpenAsync("Choose an instrument", InstrumentFiles) is { } path
        && !session.Host.Ask(new HostRequest(RequestKind.ChooseFile, Text: path))
            ? throw new InputException(path, "the path is too long")
            : null;

    private Grid Line(string label, SetupItem item, string name, string tip) =>
        Widgets.Line(label, List(item, name, tip));

    private ComboBox List(SetupItem item, string name, string tip)
    {
        var list = new ComboBox { HorizontalAlignment = HorizontalAlignment.Stretch, IsTextSearchEnabled = false }
            .Named(name, tip);
        list.DropDownOpened += (_, _) => session.Host.Ask(new HostRequest(RequestKind.List, item));
        list.SelectionChanged += (_, _) =>
        {
            if (shown is not null && list.SelectedItem is string text)
            {
                session.Host.Ask(new HostRequest(RequestKind.Choose, item, text));
            }
        };
        showers.Add(state =>
        {
            Live.Setup.Menu menu = Array.Find(state.Menus, each => each.Item == item) ?? new(item, [], -1);
            if (list.ItemsSource is not string[] listed || !listed.SequenceEqual(menu.Entries))
            {
                list.ItemsSource = menu.Entries;
            }

            (list.SelectedIndex, list.IsEnabled) = (menu.Chosen, menu.Entries.Length > 0);
            list.Opacity = list.IsEnabled ? 1 : 0.3;
        });
        return list;
    }

    private TextBlock Note(string name, Func<HostState, string> read, bool isMuted = true)
    {
        TextBlock note = Widgets.Label("", isMuted).Named(name);
        (note.TextWrapping, note.MaxLines, note.Margin) = (TextWrapping.Wrap, 4, new Thickness(0, 4));
        showers.Add(state =>
        {
            note.Text = TextFile.Printable(read(state));
            ToolTip.SetTip(note, note.Text.Length > 150 ? note.Text : null);
        });
        return note;
    }
}
