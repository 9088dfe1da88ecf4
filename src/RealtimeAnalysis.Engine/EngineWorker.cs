using System.Net.Sockets;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Link;
using RealtimeAnalysis.Engine.Osc;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Engine.Threading;

namespace RealtimeAnalysis.Engine;

internal delegate void FrameHandler(in Frame frame);

/// <summary>
/// The thread beside an engine: completes its frames, serves windows and OSC, and holds the MTS-ESP seat. It polls, because
/// waking it would take a system call on the audio thread. Once running it does not allocate. Dispose it before its engine.
/// </summary>
internal sealed class EngineWorker : IDisposable
{
    private const int WatchedPollMilliseconds = 4, IdlePollMilliseconds = 20;
    private const int StackBytes = 512 * 1024;

    private readonly AudioEngine engine;
    private readonly FrameCompleter completer;
    private readonly OscSender oscSender = new();
    private readonly OscControl oscControl;
    private readonly LinkServer? link;
    private readonly SharedValue<ShortText> label;
    private readonly AutoResetEvent stop = new(false);
    private Thread? thread;
    private EngineStatus status;
    private UserTables tables;
    private Frame frame;
    private Exception? reportedFault;
    private bool hasFailed;
    private int labelVersion, tablesVersion, settingsVersion;
    private volatile Notices notices;

    /// <param name="linkFolder">Null for the usual one.</param>
    public EngineWorker(AudioEngine engine, string label, string? linkFolder = null)
    {
        this.engine = engine;
        this.label = new SharedValue<ShortText>(new ShortText(label));
        completer = new FrameCompleter(engine.Settings);
        oscControl = new OscControl(engine.Settings);
        status.Role = engine.Settings.Role;
        engine.Frames.IsRead = true;
        try
        {
            link = new LinkServer(engine, linkFolder ?? LinkFolder.Location);
        }
        catch (Exception failure) when (failure is IOException or SocketException or UnauthorizedAccessException or ArgumentException or PlatformNotSupportedException)
        {
            // The sound matters more than the window.
            notices = Notices.LinkUnavailable;
        }
    }

    /// <summary>Called on the worker thread with each finished frame. It must not allocate.</summary>
    public FrameHandler? FrameCompleted { get; init; }

    /// <summary>Called on the worker thread before its first round.</summary>
    public Action? Started { get; init; }

    /// <summary>Called on the worker thread after each round. It must not allocate steadily.</summary>
    public Action? Polled { get; init; }

    /// <summary>Where a window finds this engine; null with <see cref="Notices.LinkUnavailable"/>.</summary>
    public string? SocketPath => link?.SocketPath;

    /// <summary>From any thread. The text of a fault is <see cref="AudioEngine.Fault"/>'s.</summary>
    public Notices Notices => notices;

    public void SetLabel(in ShortText text) => label.Write(text);

    public void Start()
    {
        thread = new Thread(Run, StackBytes) { IsBackground = true, Name = "rta worker" };
        thread.Start();
    }

    /// <summary>One round of the work, for the thread or for a caller that never starts it.</summary>
    public void Poll()
    {
        EngineSettings settings = engine.Settings;
        int version = settings.Version;
        settings.Tables.TryRefresh(ref tables, ref tablesVersion);
        oscSender.Aim(tables.OscHost, settings.IsOn(ParameterId.OscOutput) ? (int)settings[ParameterId.OscPort] : 0);
        oscControl.Listen(settings.IsOn(ParameterId.OscControl) ? (int)settings[ParameterId.OscControlPort] : 0);
        oscControl.Poll();
        link?.Poll(RefreshStatus() | (version != settingsVersion), status);
        settingsVersion = version;
        engine.Frames.IsWatched = link is { IsWatched: true };
        DrainFrames();
        Polled?.Invoke();
    }

    public void Dispose()
    {
        if (thread is not null)
        {
            stop.Set();
            thread.Join();
            thread = null;
        }

        (engine.Frames.IsRead, engine.Frames.IsWatched) = (false, false);
        engine.MtsEsp.Resign();
        oscSender.Dispose();
        oscControl.Dispose();
        stop.Dispose();
        link?.Dispose();
    }

    private void Run()
    {
        int waitMilliseconds;
        Started?.Invoke();
        do
        {
            waitMilliseconds = engine.Frames.IsWatched || engine.Settings.IsOn(ParameterId.OscOutput) || engine.Settings.IsOn(ParameterId.OscControl) ? WatchedPollMilliseconds : IdlePollMilliseconds;
            try
            {
                Poll();
            }
            catch (Exception)
            {
                // Uncaught, it would end the DAW. Each throw allocates, so the next try is some way off.
                (hasFailed, waitMilliseconds) = (true, 2000);
            }
        }
        while (!stop.WaitOne(waitMilliseconds));
    }

    private void DrainFrames()
    {
        bool isFresh = false;
        for (int count = 0; count < 256 && engine.Frames.Queue.TryRead(ref frame); count++)
        {
            isFresh = true;
            if (engine.Frames.IsWatched || FrameCompleted is not null || engine.Settings.IsOn(ParameterId.OscOutput))
            {
                completer.Complete(ref frame, tables);
                link?.Send(frame);
                FrameCompleted?.Invoke(frame);
            }
        }

        if (isFresh)
        {
            oscSender.Send(frame, engine.Settings[ParameterId.OscRate], isTidal: engine.Settings.IsOn(ParameterId.OscForm));
        }
    }

    /// <summary>Returns whether the status changed.</summary>
    private bool RefreshStatus()
    {
        bool wantsMtsEsp = (TuningOutput)engine.Settings[ParameterId.Output] == TuningOutput.MtsEsp && !engine.Settings.IsOn(ParameterId.Bypass);
        if (wantsMtsEsp)
        {
            engine.MtsEsp.Claim();
        }
        else
        {
            engine.MtsEsp.Resign();
        }

        Exception? fault = engine.Fault;
        if (fault != reportedFault)
        {
            (reportedFault, status.Fault) = (fault, new ShortText(fault is null ? "" : $"{fault.GetType().Name}: {fault.Message}"));
        }

        Notices before = status.Notices;
        notices = status.Notices = (link is null ? Notices.LinkUnavailable : 0) | (fault is null ? 0 : Notices.Fault) | (hasFailed ? Notices.WorkerFault : 0)
            | (!wantsMtsEsp || engine.MtsEsp.IsMaster ? 0 : engine.MtsEsp.IsInstalled ? Notices.MtsEspHasAnotherMaster : Notices.MtsEspMissing)
            | (oscSender.IsTargetUnreachable ? Notices.OscTargetUnreachable : 0) | (oscControl.IsPortBusy ? Notices.OscControlPortBusy : 0);
        return label.TryRefresh(ref status.Label, ref labelVersion) | (before != status.Notices);
    }
}
