using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Files;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Window;

namespace RealtimeAnalysis.Cli.Commands;

internal sealed class LiveCommand
{
    // After a file, time for its last notes to fade.
    private const double TailSeconds = 0.5;

    // JACK's limit is 63 bytes, and the MIDI bridge adds to the name.
    private const int LongestName = 48;

    public static readonly string[] MidiServices = ["auto", "jack", "rtmidi", "rtmidi-jack", "none"];

    private readonly HostOptions host = new();
    private readonly TuningOptions tuning = new();
    private readonly SettingOptions settings = new();
    private readonly InstrumentOptions instruments = new();
    private readonly Option<bool?> editor =
        new("--editor") { Description = "Open the instrument's own editor. Unless false, it opens with the window." };
    private readonly Option<string[]> audioIn = HostOptions.Ports("--audio-in", "The device or JACK ports to listen to");
    private readonly Option<string[]> midiIn = HostOptions.Ports("--midi-in", "The keyboards to listen to");
    private readonly Option<string[]> midiOut = HostOptions.Ports("--midi-out", "The synthesizers to play instead of the built-in voice");
    private readonly Option<string> midi = Options.Choice("--midi", "JACK's MIDI ports, or RtMidi on the system's service or on JACK.", MidiServices);
    private readonly Option<bool> thru = new("--thru") { Description = "Send the audio input to the output. With a microphone and speakers, this can howl." };
    private readonly Option<int> rate = Options.Number("--rate", "The sample rate of devices and the clock.", 48_000, 8_000, 384_000);
    private readonly Option<int> block = Options.Number("--block", "The frames in a device's block.", 256, 16, BlockProcessor.MaxBlockFrames);
    private readonly Option<bool> exclusive =
        new("--exclusive") { Description = "Take the sound devices from other programs, for a shorter delay." };
    private readonly Option<string> name = new("--name") { Description = "The name in JACK and in the window.", DefaultValueFactory = _ => "rta" };
    private readonly Option<string?> input = Options.File("--input", "Play an audio or MIDI file as the input, and stop at its end.");
    private readonly Option<bool> loop = new("--loop") { Description = "Repeat the file." };
    private readonly Option<string?> record =
        Options.File("--record", "Record the input and the voice or instrument to a new WAV file.");
    private readonly Option<string?> recordMidi = Options.File("--record-midi", "Record the retuned notes to a new MIDI file.");

    public static Command Create()
    {
        LiveCommand live = new();
        Command command = new(
            "live",
            "Run the engine on audio and MIDI devices, with the window. With no options, it is as it was left.");
        live.host.AddTo(command);
        List<Option> options =
        [
            live.audioIn, live.midi, live.midiIn, live.midiOut, live.thru, live.rate, live.block, live.exclusive,
            live.name, live.input, live.loop, live.record, live.recordMidi,
        ];
        options.ForEach(command.Add);
        live.instruments.AddTo(command);
        command.Add(live.editor);
        live.tuning.AddTo(command);
        live.settings.AddTo(command);
        command.SetAction(live.Run);
        return command;
    }

    private int Run(ParseResult given)
    {
        string? path = given.GetValue(input), wavePath = given.GetValue(record), midiPath = given.GetValue(recordMidi);
        bool loops = given.GetValue(loop), isMidiFile = path is not null && FileKinds.Of(path) == FileKind.Midi;
        LiveOptions ports = PortsOf(given, hasFile: path is not null);
        Options.CheckOutputs([.. tuning.Files(given), .. path is null ? [] : new[] { path }], wavePath, midiPath);
        using AudioEngine engine = new(EngineRole.Instrument);
        engine.SetParameter(ParameterId.Voice, ports.MidiOut.IsNamed ? 0 : 1);
        tuning.Apply(given, engine);
        settings.Apply(given, engine);

        // Any option makes it a run that a script can rely on: nothing is remembered from the last, or for the next.
        bool isBare = given.Tokens.Count == 1;
        using SetupLock? held = isBare ? SetupLock.TryTake(StoredSetup.UsualFolder) : null;
        if (isBare && held is null && ShowRunningHost())
        {
            return 0;
        }

        StoredFile<StoredSetup>? memory = held is null ? null : StoredSetup.FileIn(StoredSetup.UsualFolder);
        StoredSetup? left = memory?.Load();
        left?.ApplyTo(engine);
        ports = left?.DevicesIn(ports) ?? ports;
        if ((left is null ? memory?.Trouble : $"As it was left, from {memory!.Path}.") is { } news)
        {
            HostOptions.Log.Say(news);
        }

        Sequence? sequence = isMidiFile ? Sequence.Of(MidiFile.Read(path!, Terminal.Warn), loops, Terminal.Warn) : null;
        using AudioFilePlayer? player = path is null || isMidiFile ? null : Terminal.WithProgress("Reading", progress => new AudioFilePlayer(path, loops, Terminal.Warn, progress));

        // It outlasts the recorder, whose files are then safe from whatever a plugin does as it is unloaded.
        using InstrumentRack rack = new(ports.SampleRateHertz, HostOptions.Log.Say);
        bool isHosting = LoadInstrument(given, rack);
        Recorder? recorder = wavePath is null && midiPath is null ? null : new Recorder(wavePath, midiPath, HostOptions.Log);
        using (recorder)
        {
            ShowOptions show = host.ShowOf(given) with
            {
                View = memory is not null && left is null ? WindowOptions.SetupView : null,
            };
            show = show with { Seconds = show.Seconds ?? (loops ? null : (sequence?.LengthSeconds ?? player?.LengthSeconds) + TailSeconds) };
            using BlockProcessor processor = new(engine, given.GetValue(thru))
            {
                Sequence = sequence,
                AudioFile = player,
                Recorder = recorder,
                Rack = rack,
            };
            if (isHosting && (given.GetValue(editor) ?? (show.OpensWindow && rack.Status!.IsPlugin)))
            {
                Await(rack.OpenEditor(), "");
            }

            SetupControl setup = new(engine, processor, rack, HostOptions.Log, memory)
            {
                LeftInstrument = left?.Instrument is { } instrument ? (instrument, held!) : null,
            };
            new LiveHost(engine, processor, ports, show, HostOptions.Log) { Setup = setup }.Run();
        }

        return recorder is { HasFailed: true } ? CommandRunner.BadInput : 0;
    }

    /// <summary>A second double click is after the window. Two hosts would play each note twice.</summary>
    private static bool ShowRunningHost()
    {
        if (!WindowProcess.HasDisplay)
        {
            HostOptions.Log.Say("Another 'rta live' runs as it was left. This one starts afresh, and keeps nothing.");
            return false;
        }

        HostOptions.Log.Say("'rta live' runs already, so this opens its window. With an option, it starts another.");
        MonitorApp.Show(new WindowOptions(), null);
        return true;
    }

    /// <summary>A concert goes on without what failed.</summary>
    private static bool Await(Task request, string sequel)
    {
        try
        {
            request.GetAwaiter().GetResult();
            return true;
        }
        catch (InputException failure) when (failure.InnerException is InvalidDataException)
        {
            HostOptions.Log.Say($"{failure.Message}.{sequel}");
            return false;
        }
    }

    private bool LoadInstrument(ParseResult given, InstrumentRack rack)
    {
        InstrumentChoice? choice = instruments.PluginOf(given);
        if (instruments.SoundFontOf(given) is { } path)
        {
            InstrumentChoice font = new(Path.GetFullPath(path.Length > 0 ? path : "."));
            return rack.Choose(font).GetAwaiter().GetResult() is not null;
        }

        Task? loading = choice is not null ? rack.Choose(choice)
            : tuning.PresetOf(given)?.InstrumentPath is { } preset ? rack.ChoosePreset(preset)
            : null;
        return loading is not null && Await(loading, " The built-in voice plays instead.");
    }

    private LiveOptions PortsOf(ParseResult given, bool hasFile)
    {
        string label = given.GetRequiredValue(name);
        if (System.Text.Encoding.UTF8.GetByteCount(label) is 0 or > LongestName || label.Any(letter => letter == ':' || char.IsControl(letter)))
        {
            throw new InputException("--name", $"expected up to {LongestName} bytes with no colon, but found {TextFile.Quote(label)}");
        }

        if (given.GetValue(loop) && !hasFile)
        {
            throw new InputException("--loop", "needs a file as --input");
        }

        return host.PortsOf(given) with
        {
            Name = label,
            OscHost = settings.OscHostOf(given),
            TakesOverMtsEsp = settings.TakesOverMtsEsp(given),
            Midi = (MidiChoice)Array.IndexOf(MidiServices, given.GetValue(midi)),
            AudioIn = given.GetValue(audioIn) is [_, ..] names ? new PortChoice(names) : hasFile ? PortChoice.None : PortChoice.Usual,
            MidiIn = new PortChoice(given.GetValue(midiIn) ?? []),
            MidiOut = new PortChoice(given.GetValue(midiOut) ?? []),
            SampleRateHertz = given.GetValue(rate),
            BlockFrames = given.GetValue(block),
            IsExclusive = given.GetValue(exclusive),
        };
    }
}
