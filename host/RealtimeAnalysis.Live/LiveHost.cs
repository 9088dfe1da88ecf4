using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Live.Display;
using RealtimeAnalysis.Live.Files;
using RealtimeAnalysis.Live.Interop;
using RealtimeAnalysis.Live.Midi;
using RealtimeAnalysis.Live.Setup;

namespace RealtimeAnalysis.Live;

/// <summary>Runs an engine in real time, with its window or meters, until the time is up or the user stops it.</summary>
internal sealed class LiveHost(AudioEngine engine, BlockProcessor processor, LiveOptions options, ShowOptions show, LiveLog log)
{
    private const int PollMilliseconds = 40;

    // Nothing allocates steadily, but reconnecting and reporting do a little. This is room for thousands of such events.
    private const long CollectionFreeBytes = 32 << 20;

    private volatile bool isStopping;
    private Notices reportedNotices;
    private bool wasLooped, hasReportedSysEx;

    /// <summary>Called several times a second with <see cref="BlockProcessor.Seconds"/>.</summary>
    public Action<double>? Progressed { get; init; }

    /// <summary>Lets windows choose the devices. Null where they are not the user's to choose.</summary>
    public SetupControl? Setup { get; init; }

    public void Run()
    {
        using var interrupt = StopOn(PosixSignal.SIGINT);
        using var terminate = StopOn(PosixSignal.SIGTERM);
        using var hangUp = StopOn(PosixSignal.SIGHUP);
        WarmUp.Run();
        if (OperatingSystem.IsWindows())
        {
            WindowsTimer.WakeEachMillisecond();
        }

        using var printer = new FramePrinter(show.PrintsJson) { IsOn = show.PrintsJson || !show.OpensWindow };
        using var worker = new EngineWorker(engine, options.Name)
        {
            FrameCompleted = printer.Take,
            Host = Setup?.Channel,
        };
        using var window =
            show.OpensWindow && worker.Address is { } socket ? WindowProcess.TryStart(socket, show.View) : null;
        using var disk = new DiskThread(processor);
        using var connections = new Connections(options, processor, log);
        GC.TryStartNoGCRegion(CollectionFreeBytes);
        int collectionsBefore = GC.CollectionCount(0);
        if (options.OscHost is { } oscHost)
        {
            worker.AgreeToOscHost(oscHost);
        }

        engine.UpdateMtsEsp(options.TakesOverMtsEsp);
        worker.Start();
        connections.Start();

        bool hasWindow = show.OpensWindow;
        while (!isStopping && processor.Seconds < (show.Seconds ?? double.PositiveInfinity) && !printer.HasLostReader)
        {
            connections.Poll();
            Setup?.Poll(connections);
            ReportNotices(worker.Notices);
            ReportMidi();
            Progressed?.Invoke(processor.Seconds);
            if (hasWindow && window is not { HasExited: false })
            {
                (hasWindow, printer.IsOn) = (false, true);
                isStopping |= show.EndsWithWindow && window is { WasClosed: true };
                if (!isStopping)
                {
                    log.Say(NewsOf(window));
                }
            }

            Thread.Sleep(PollMilliseconds);
        }

        Setup?.Finish(connections);
        EndNotes();
        printer.IsOn = false;
        log.Say($"Stopped after {processor.Seconds:F1} s, with {GC.CollectionCount(0) - collectionsBefore} garbage collections.");
        if (processor.CompiledMethods > 0)
        {
            log.Say($"{processor.CompiledMethods} methods were compiled on the audio thread. The native rta compiles none.");
        }
    }

    private static string NewsOf(WindowProcess? window) => window switch
    {
        null => "No window could be opened, and the sound goes on without one. Ctrl-C stops.",
        { WasClosed: true } =>
            "The window has closed, and the sound goes on. 'rta monitor' opens another; Ctrl-C stops.",
        _ => "The window has failed, and the sound goes on. 'rta monitor' tries again; Ctrl-C stops.",
    };

    private PosixSignalRegistration StopOn(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
    {
        // A second Ctrl-C ends the process at once, should a driver hang.
        context.Cancel = !isStopping || signal != PosixSignal.SIGINT;
        isStopping = true;

        // When its console is closed, Windows ends a process as soon as this returns, or after five seconds.
        if (OperatingSystem.IsWindows() && signal != PosixSignal.SIGINT)
        {
            Thread.Sleep(TimeSpan.FromSeconds(4.5));
        }
    });

    private void ReportNotices(Notices notices)
    {
        if (notices != reportedNotices)
        {
            var news = new EngineStatus { Notices = notices & ~reportedNotices, Fault = new(engine.Fault?.Message) };
            reportedNotices = notices;
            news.Describe().ToList().ForEach(log.Say);
            if ((news.Notices & (Notices.MtsEspHasAnotherMaster | Notices.MtsEspIsNotShared))
                == Notices.MtsEspHasAnotherMaster)
            {
                log.Say("--take-over, or the button in the window, takes that place.");
            }
        }
    }

    private void ReportMidi()
    {
        if (processor.HasDroppedSysEx && !hasReportedSysEx)
        {
            hasReportedSysEx = true;
            log.Say("A SysEx was dropped, since it was too long for a port or came too fast. "
                + $"Up to {MidiRing.LongestMessage} bytes pass.");
        }

        if (wasLooped != processor.Loops.IsLooped)
        {
            wasLooped = !wasLooped;
            log.Say(wasLooped ? LoopGuard.News : "The MIDI loop has gone.");
        }
    }

    /// <summary>Releases every note, then runs on until the note-offs have left and the voice has faded.</summary>
    private void EndNotes()
    {
        processor.StopListening();
        processor.SayFarewell(moreSeconds: 0.25);
    }
}
