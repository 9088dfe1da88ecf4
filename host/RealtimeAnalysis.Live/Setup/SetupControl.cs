using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Live.Calibrating;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Live.Midi;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>
/// Tells the windows how the host is set up, does what they ask, and keeps the result for the next start. It belongs
/// to the host's main thread, and allocates only when a user acts or a device comes or goes.
/// </summary>
internal sealed class SetupControl
{
    private readonly AudioEngine engine;
    private readonly BlockProcessor processor;
    private readonly LiveLog log;
    private readonly StoredFile<StoredSetup>? memory;
    private readonly InstrumentControl instruments;
    private readonly TrialBuffers trialBuffers = new();
    private Dictionary<SetupItem, Entry[]> entries = [];
    private DeviceMenus? devices;
    private ((int, int, int, int) Connections, int Instruments, bool IsLooped)? published;
    private Answer? answer;
    private Calibration? calibration;
    private string? savingTrouble, verdict;

    /// <param name="memory">Null in a run that remembers nothing.</param>
    public SetupControl(
        AudioEngine engine, BlockProcessor processor, InstrumentRack rack, LiveLog log, StoredFile<StoredSetup>? memory)
    {
        (this.engine, this.processor, this.log, this.memory) = (engine, processor, log, memory);
        instruments = new InstrumentControl(engine, rack, Say);
        instruments.FitDrums();
    }

    public HostChannel Channel { get; } = new();

    /// <summary>Loaded once the sound runs, so that it is started at the right rate and delays nothing.</summary>
    public (InstrumentChoice Choice, SetupLock Lock)? LeftInstrument { get; init; }

    /// <summary>Call several times a second.</summary>
    public void Poll(Connections connections)
    {
        if (devices is null && LeftInstrument is var (choice, held))
        {
            instruments.Restore(choice, held);
        }

        devices ??= MenusOf(connections);
        if (instruments.Poll())
        {
            Remember(connections);
        }

        Channel.Show(processor.Meters.Take());
        if (published is not null && Channel.TakeRequest() is { } bytes && HostRequest.From(bytes) is { } request)
        {
            Take(request, connections, devices);
            published = null;
        }

        if (calibration?.Poll() == false)
        {
            EndCalibration();
            Remember(connections);
        }

        if (published != (connections.Version, instruments.Version, processor.Loops.IsLooped))
        {
            published = (connections.Version, instruments.Version, processor.Loops.IsLooped);
            Publish(connections, devices);
        }
    }

    /// <summary>Before the host stops.</summary>
    public void Finish(Connections connections)
    {
        EndCalibration();
        instruments.Finish();
        if (devices is not null)
        {
            Remember(connections);
        }
    }

    private DeviceMenus MenusOf(Connections connections) => new(
        connections,
        next =>
        {
            if (next.MidiOut.IsNamed != connections.Options.MidiOut.IsNamed)
            {
                engine.SetParameter(ParameterId.Voice, next.MidiOut.IsNamed ? 0 : 1);
            }

            if (next.MidiOut != connections.Options.MidiOut)
            {
                (engine.SynthesizerOffsetCents, verdict) = (0, null);
            }

            connections.Choose(next);
        },
        frames =>
        {
            if (!connections.TryChooseBlock(frames))
            {
                Say($"JACK refuses blocks of {frames} frames.", isFailure: true);
            }
        });

    private void Take(HostRequest request, Connections connections, DeviceMenus menus)
    {
        switch (request.Kind)
        {
            case RequestKind.List when request.Item == SetupItem.Instrument:
                instruments.List();
                break;
            case RequestKind.ChooseFile when request.Text.Length > 0:
                instruments.ChooseFile(request.Text);
                break;
            case RequestKind.OpenEditor:
                instruments.OpenEditor();
                break;
            case RequestKind.LoadPreset:
                instruments.LoadPreset(request.Text);
                break;
            case RequestKind.SavePreset when request.Settings is { } settings:
                instruments.SavePreset(request.Text, settings);
                break;
            case RequestKind.List:
                menus.ListSoundDevices();
                break;
            case RequestKind.Choose:
                EndCalibration();
                Choose(request);
                menus.ListSoundDevices();
                Remember(connections);
                break;
            case RequestKind.Remember:
                Remember(connections);
                break;
            case RequestKind.Calibrate when calibration is not null:
                EndCalibration();
                break;
            case RequestKind.Calibrate when connections.MidiTargets.Connected.Count == 0:
                Say("To calibrate, first choose a synthesizer.", isFailure: true);
                break;
            case RequestKind.Calibrate when !connections.HasAudioInput || processor.AudioFile is not null:
                Say("To calibrate, first choose the audio input that the synthesizer plays into.", isFailure: true);
                break;
            case RequestKind.Calibrate:
                (calibration, verdict) = (new Calibration(processor, connections, trialBuffers), Calibration.Notice);
                break;
        }
    }

    private void EndCalibration()
    {
        if (calibration is not null)
        {
            calibration.Dispose();
            calibration.Verdict?.ApplyTo(engine);
            verdict = calibration.Verdict?.Text ?? $"Calibration {calibration.Interruption}.";
            log.Say(verdict);
            (calibration, published) = (null, null);
        }
    }

    private void Choose(HostRequest request)
    {
        if (Array.Find(entries.GetValueOrDefault(request.Item, []), entry => entry.Text == request.Text) is { } found)
        {
            found.Choose();
        }
        else
        {
            Say($"{request.Text} is no longer there.", isFailure: true);
        }
    }

    private void Remember(Connections connections)
    {
        try
        {
            if (memory is { IsWritable: true })
            {
                memory.Save(StoredSetup.Of(connections.Options, engine, instruments.Wanted, instruments.OwnDrums));
                savingTrouble = null;
            }
        }
        catch (InputException failure)
        {
            savingTrouble = $"The set-up could not be saved. {failure.Message}.";
            log.Say(savingTrouble);
        }
    }

    private void Say(string text, bool isFailure)
    {
        answer = new Answer((answer?.Number ?? 0) + 1, text, isFailure);
        log.Say(text);
    }

    private void Publish(Connections connections, DeviceMenus menus)
    {
        entries = menus.All().Concat(instruments.Menus())
            .ToDictionary(menu => menu.Item, menu => menu.Entries.DistinctBy(each => each.Text).ToArray());
        string?[] warnings =
        [
            .. DeviceNews.Warnings(connections),
            processor.Loops.IsLooped ? LoopGuard.News : null,
            instruments.Trouble,
            savingTrouble ?? memory?.Trouble,
        ];
        Channel.Publish(new HostState
        {
            Menus =
            [
                .. entries.Select(menu => new Menu(
                    menu.Key,
                    [.. menu.Value.Select(entry => entry.Text)],
                    Array.FindIndex(menu.Value, entry => entry.IsChosen))),
            ],
            Audio = $"Running on {connections.Description}.",
            Midi = DeviceNews.OfMidi(connections.Options.MidiIn, connections.MidiSources, connections.MidiTargets),
            Calibration = verdict ?? (engine.SynthesizerOffsetCents is not 0 and float cents
                ? $"The synthesizer's own offset of {cents:+0.0;-0.0} cents is corrected."
                : ""),
            IsCalibrating = calibration is not null,
            Instrument = instruments.Description,
            IsHosting = instruments.IsHosting,
            HasEditor = instruments.HasEditor,
            Memory = memory is null
                ? "These choices last until the host stops, as it was started with options or beside another."
                : savingTrouble ?? memory.Trouble ?? "These choices and all settings are kept for the next start.",
            Warnings = [.. warnings.OfType<string>()],
            Answer = answer,
        }.ToBytes());
    }
}
