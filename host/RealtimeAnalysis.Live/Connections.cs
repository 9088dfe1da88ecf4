using System.Diagnostics;
using RealtimeAnalysis.Live.Audio;
using RealtimeAnalysis.Live.Interop;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Live;

/// <summary>Keeps a driver running: the chosen one while it is there, and a clock while it is not.</summary>
internal sealed class Connections : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private readonly BlockProcessor processor;
    private readonly LiveLog log;
    private readonly JackPatchbay patchbay;
    private readonly DeviceWatch devices = new();
    private LiveOptions options;
    private IAudioDriver? driver;
    private MidiBridge? bridge;
    private MidiChoice bridged;
    private AudioChoice sought;
    private int sampleRateHertz, changes;
    private long triedTimestamp;

    public Connections(LiveOptions options, BlockProcessor processor, LiveLog log)
    {
        (this.options, this.processor, this.log) = (options, processor, log);
        (sought, sampleRateHertz) = (options.Audio, options.SampleRateHertz);
        patchbay = new JackPatchbay(options, log, processor);
    }

    public LiveOptions Options => options;

    /// <summary>Differs whenever any of the members below may. It does not allocate.</summary>
    public (int, int, int, int) Version => (changes, patchbay.Version, bridge?.Version ?? 0, BlockFrames);

    /// <summary>Grows whenever the audio has started anew.</summary>
    public int Restarts { get; private set; }

    /// <summary>What runs, in words for the user.</summary>
    public string Description => driver?.Description ?? "";

    /// <summary>Why there is no sound, or null.</summary>
    public string? Trouble { get; private set; }

    public bool IsOnJack => driver is JackDriver;

    public int SampleRateHertz => sampleRateHertz;

    public int BlockFrames => (driver as JackDriver)?.BlockFrames ?? options.BlockFrames;

    public bool HasAudioInput =>
        driver is DeviceDriver { InputName: not null } || JackPorts(JackPort.InLeft).Connected.Count > 0;

    public PortLists MidiSources => JackPorts(JackPort.MidiIn).And(bridge?.Sources ?? PortLists.Empty);

    public PortLists MidiTargets => JackPorts(JackPort.MidiOut).And(bridge?.Targets ?? PortLists.Empty);

    public PortLists JackPorts(JackPort own) => IsOnJack ? patchbay.ListsOf(own) : PortLists.Empty;

    public void Start()
    {
        Connect();
        if (bridge is null && options.Midi != MidiChoice.None && !(driver is JackDriver && UsesJackMidi))
        {
            bool lacksRtMidi = options.Midi == MidiChoice.Auto
                ? SystemMidi.LacksRtMidi
                : options.Midi != MidiChoice.Jack && !RtMidi.IsInstalled;
            string cause = lacksRtMidi ? "RtMidi (librtmidi) is not installed" : "no MIDI service was found";
            log.Say($"MIDI: none, since {cause}.");
        }
    }

    /// <summary>Call several times a second.</summary>
    public void Poll()
    {
        if (driver is ClockDriver)
        {
            if (Stopwatch.GetElapsedTime(triedTimestamp) >= RetryInterval)
            {
                TryConnect();
            }
        }
        else if (!driver!.Poll())
        {
            string cause = driver is JackDriver ? "The JACK server has gone." : "The sound device has gone.";
            StopDriver();
            processor.ReleaseAllNotes();
            RunOnClock(cause);
        }
    }

    /// <summary>Moves to other ports or devices. Only a change that needs it restarts the audio.</summary>
    public void Choose(LiveOptions next)
    {
        bool isOtherService = next.Audio != options.Audio || next.IsExclusive != options.IsExclusive;
        bool isOtherDevice = next.AudioIn != options.AudioIn || next.AudioOut != options.AudioOut
            || next.BlockFrames != options.BlockFrames;
        bool mustRestart = isOtherService || (isOtherDevice && !IsOnJack);
        bool leavesSynthesizer = mustRestart || next.MidiOut != options.MidiOut;
        if (leavesSynthesizer)
        {
            // While the old synthesizer can still be reached, and the voice can still fade.
            processor.SayFarewell(moreSeconds: 0.05);
        }

        (options, changes) = (next, changes + 1);
        patchbay.Choose(next);
        bridge?.Choose(next);
        if (mustRestart)
        {
            sought = isOtherService ? next.Audio : sought;
            StopDriver();
            devices.StartOver();
            Connect();
        }

        if (leavesSynthesizer)
        {
            // JACK pulls a cable at the start of a later block.
            Poll();
            processor.WaitUntilSent();
            processor.Outlet.Open();
        }
    }

    /// <summary>On JACK, the block is the server's, and changes for all its clients. False if that refuses.</summary>
    public bool TryChooseBlock(int frames)
    {
        if (driver is JackDriver jack)
        {
            return jack.TrySetBlockFrames(frames);
        }

        Choose(options with { BlockFrames = frames });
        return true;
    }

    public void Dispose()
    {
        StopDriver();
        bridge?.Dispose();
    }

    private bool UsesJackMidi => options.Midi is MidiChoice.Auto or MidiChoice.Jack;

    private void Connect()
    {
        if (!TryConnect())
        {
            RunOnClock(sought switch
            {
                AudioChoice.Clock => "No sound device is used.",
                AudioChoice.Jack => Jack.IsInstalled ? "No JACK server is running." : "JACK is not installed.",
                _ when options.AudioIn.IsNamed || options.AudioOut.IsNamed =>
                    "The named sound device is not there; 'rta devices' lists those that are.",
                _ => "No sound device was found.",
            });
        }
    }

    private bool TryConnect()
    {
        triedTimestamp = Stopwatch.GetTimestamp();
        IAudioDriver? found = sought is AudioChoice.Auto or AudioChoice.Jack ? JackDriver.TryOpen(options.Name, patchbay, UsesJackMidi) : null;
        found ??= sought is AudioChoice.Auto or AudioChoice.System ? devices.TryOpen(options) : null;
        if (found is null)
        {
            return false;
        }

        if (!Run(found))
        {
            StopDriver();
            RunOnClock("The sound device does not start.");
            return true;
        }

        devices.StartOver();

        // While JACK restarts, taking its sound card would keep it from starting.
        sought = found is JackDriver ? AudioChoice.Jack : AudioChoice.System;
        log.Say($"Audio: {found.Description}.");
        found.Poll();
        OpenBridge();
        return true;
    }

    private void RunOnClock(string cause)
    {
        Run(new ClockDriver(sampleRateHertz));
        Trouble = sought == AudioChoice.Clock ? null : cause;
        log.Say($"{cause} Running on {driver!.Description}{(sought == AudioChoice.Clock ? "" : " until one is there")}.");
        OpenBridge();
    }

    private bool Run(IAudioDriver next)
    {
        StopDriver();
        (driver, sampleRateHertz, triedTimestamp) = (next, next.SampleRateHertz, Stopwatch.GetTimestamp());
        (Trouble, changes, Restarts) = (null, changes + 1, Restarts + 1);
        processor.Prepare(sampleRateHertz);
        return next.Start(processor);
    }

    private void StopDriver()
    {
        driver?.Dispose();
        if (driver is JackDriver && bridge is not null && bridged == MidiChoice.RtMidiOnJack)
        {
            bridge.Dispose();
            bridge = null;
        }

        driver = null;
    }

    private void OpenBridge()
    {
        // A keyboard that JACK offers too would otherwise play every note twice.
        MidiChoice wanted = options.Midi switch
        {
            MidiChoice.RtMidiOnJack when driver is not JackDriver => MidiChoice.None,
            MidiChoice.Auto when driver is JackDriver { SeesMidiHardware: true } => MidiChoice.None,
            _ => options.Midi,
        };
        if (bridge is null || wanted != bridged)
        {
            bridge?.Dispose();
            IMidiService? service = wanted switch
            {
                MidiChoice.Auto => SystemMidi.TryOpen(options.MidiName),
                MidiChoice.RtMidi => RtMidiService.TryOpen(options.MidiName),
                MidiChoice.RtMidiOnJack => RtMidiService.TryOpen(RtMidi.Api.Jack, options.MidiName),
                _ => null,
            };
            (bridge, bridged) = (service is null ? null : new MidiBridge(service, options, processor, log), wanted);
        }
    }
}
