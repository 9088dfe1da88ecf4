using System.Diagnostics;
using RealtimeAnalysis.Live.Audio;
using RealtimeAnalysis.Live.Interop;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Live;

/// <summary>Keeps a driver running: the chosen one while it is there, and a clock while it is not.</summary>
internal sealed class Connections : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private readonly LiveOptions options;
    private readonly BlockProcessor processor;
    private readonly LiveLog log;
    private readonly JackPatchbay patchbay;
    private readonly DeviceWatch devices;
    private IAudioDriver? driver;
    private MidiBridge? bridge;
    private MidiChoice bridged;
    private AudioChoice sought;
    private int sampleRateHertz;
    private long triedTimestamp;

    public Connections(LiveOptions options, BlockProcessor processor, LiveLog log)
    {
        (this.options, this.processor, this.log) = (options, processor, log);
        (sought, sampleRateHertz) = (options.Audio, options.SampleRateHertz);
        devices = new DeviceWatch(options);
        patchbay = new JackPatchbay(options, log, processor.ReleaseAllNotes, processor.IntroduceOutput);
    }

    public void Start()
    {
        if (!TryConnect())
        {
            RunOnClock(sought switch
            {
                AudioChoice.Clock => "No sound device is used.",
                AudioChoice.Jack => Jack.IsInstalled ? "No JACK server is running." : "JACK is not installed.",
                _ when options.AudioIn.IsNamed || options.AudioOut.IsNamed => "The named sound device is not there; 'rta devices' lists those that are.",
                _ => "No sound device was found.",
            });
        }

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

    public void Dispose()
    {
        StopDriver();
        bridge?.Dispose();
    }

    private bool UsesJackMidi => options.Midi is MidiChoice.Auto or MidiChoice.Jack;

    private bool TryConnect()
    {
        triedTimestamp = Stopwatch.GetTimestamp();
        IAudioDriver? found = sought is AudioChoice.Auto or AudioChoice.Jack ? JackDriver.TryOpen(options.Name, patchbay, UsesJackMidi) : null;
        found ??= sought is AudioChoice.Auto or AudioChoice.System ? devices.TryOpen() : null;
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
        log.Say($"{cause} Running on {driver!.Description}{(sought == AudioChoice.Clock ? "" : " until one is there")}.");
        OpenBridge();
    }

    private bool Run(IAudioDriver next)
    {
        StopDriver();
        (driver, sampleRateHertz, triedTimestamp) = (next, next.SampleRateHertz, Stopwatch.GetTimestamp());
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
