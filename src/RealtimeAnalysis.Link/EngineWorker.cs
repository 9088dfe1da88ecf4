using System.Diagnostics.CodeAnalysis;
using System.Net;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Link;

/// <summary>Takes a finished frame, on the worker thread. The frame is good for the call, and may be copied.</summary>
public delegate void FrameHandler(in Frame frame);

/// <summary>
/// The thread beside an engine: finishes its frames, serves windows and OSC as the engine's parameters say, and holds
/// the MTS-ESP seat. It polls, because waking it would take a system call on the audio thread. Once running it does not
/// allocate. It is the engine's one <see cref="FrameReader"/>.
/// </summary>
/// <example>
/// <code>
/// using AudioEngine engine = new();
/// using EngineWorker worker = new(engine, "Piano") { FrameCompleted = (in Frame frame) => Show(frame.Diagrams) };
/// worker.SendOscTo("127.0.0.1", 57120);
/// worker.Start();
/// </code>
/// </example>
public sealed class EngineWorker : IDisposable
{
    private const int WatchedPollMilliseconds = 4, IdlePollMilliseconds = 20, FailedPollMilliseconds = 2000;
    private const int StackBytes = 512 * 1024, MostFramesInRound = 256;

    private readonly AudioEngine engine;
    private readonly FrameReader frames;
    private readonly AgreedHosts hosts;
    private readonly OscWriter writer = new();
    private readonly OscSender oscSender;
    private readonly OscControl oscControl;
    private readonly LinkServer? link;
    private readonly Lock labelGate = new();
    private readonly AutoResetEvent stop = new(false);
    private Thread? thread;
    private EngineStatus status;
    private ShortText label;
    private Exception? reportedFault;
    private bool hasFailed, isDisposed;
    private int? settingsVersion;
    private ParameterValues values;
    private UserTables tables;
    private volatile Notices notices;

    /// <summary>Opens an address at which <c>rta monitor</c> finds the engine. Not on the audio thread.</summary>
    /// <param name="label">What the window calls this engine.</param>
    /// <param name="linkFolder">Null for the folder in which the window looks.</param>
    /// <exception cref="InvalidOperationException">The engine has a worker or a frame reader already.</exception>
    public EngineWorker(AudioEngine engine, string label, string? linkFolder = null)
        : this(engine, label, LinkFolder.Transport(linkFolder), new AgreedHosts(), Dns.GetHostAddresses)
    {
    }

    internal EngineWorker(
        AudioEngine engine, string label, ILinkTransport transport, AgreedHosts hosts, Func<string, IPAddress[]> lookUp)
    {
        (this.engine, this.hosts, this.label) = (engine, hosts, new ShortText(label));
        frames = new FrameReader(engine);
        oscSender = new OscSender(hosts, writer, lookUp);
        oscControl = new OscControl(engine.Settings);
        status.Role = engine.Settings.Role;
        try
        {
            link = new LinkServer(engine, transport.Listen(), hosts, writer);
        }
        catch (IOException)
        {
            // The sound matters more than the window.
            notices = Notices.LinkUnavailable;
        }
    }

    /// <summary>Called on the worker thread with each finished frame. Beside live audio it must not allocate.</summary>
    public FrameHandler? FrameCompleted { get; init; }

    /// <summary>Called on the worker thread before its first round.</summary>
    [Experimental("RTA001")]
    public Action? Started { get; init; }

    /// <summary>Called on the worker thread after each round. It must not allocate steadily.</summary>
    [Experimental("RTA001")]
    public Action? Polled { get; init; }

    /// <summary>What the worker thread carries between the engine's host and its windows, if anything.</summary>
    [Experimental("RTA001")]
    public HostChannel? Host
    {
        get => link?.Host;
        init => link?.Host = value;
    }

    /// <summary>
    /// What <c>rta monitor --engine</c> takes; null with <see cref="Notices.LinkUnavailable"/>. Any thread.
    /// </summary>
    public string? Address => link?.Address;

    /// <summary>As of the latest round. The text of a fault is <see cref="AudioEngine.Fault"/>'s. Any thread.</summary>
    public Notices Notices => notices;

    /// <summary>Renames the engine in its windows. Not on the audio thread.</summary>
    [Experimental("RTA001")]
    public void SetLabel(in ShortText text)
    {
        lock (labelGate)
        {
            label = text;
        }
    }

    /// <summary>
    /// Sets the OSC host and port, agrees to that host, and switches OSC on. Not on the audio thread.
    /// </summary>
    /// <exception cref="ArgumentException">It is no host's name or address, or no port.</exception>
    public void SendOscTo(string host, int port)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(port);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(port, IPEndPoint.MaxPort);
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            throw new ArgumentException($"'{host}' is not a host's name or address.", nameof(host));
        }

        AgreeToOscHost(host);
        engine.SetParameter(ParameterId.OscOutput, 0);
        engine.Settings.SetOscHost(new ShortText(host));
        engine.SetParameter(ParameterId.OscPort, port);
        engine.SetParameter(ParameterId.OscOutput, 1);
    }

    /// <summary>
    /// Lets this worker send OSC to another machine, should the settings name it. Not on the audio thread.
    /// </summary>
    public void AgreeToOscHost(string host) => hosts.Agree(host, forGood: false);

    /// <summary>Starts the worker thread, once. Not on the audio thread.</summary>
    public void Start()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (thread is null)
        {
            thread = new Thread(Run, StackBytes) { IsBackground = true, Name = "rta worker" };
            thread.Start();
        }
    }

    /// <summary>
    /// One round of the work, for a caller that never starts the thread and so is the worker thread itself.
    /// </summary>
    public void Poll()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        int version = engine.Settings.Version;
        bool haveSettingsChanged = version != settingsVersion;
        if (haveSettingsChanged)
        {
            engine.Settings.Read(out values, out tables);
        }

        oscSender.Aim(tables.OscHost, values.IsOn(ParameterId.OscOutput) ? (int)values[ParameterId.OscPort] : 0);
        oscControl.Listen(values.IsOn(ParameterId.OscControl) ? (int)values[ParameterId.OscControlPort] : 0);
        oscControl.Poll();
        bool hasStatusChanged = RefreshStatus();
        link?.Poll(hasStatusChanged || haveSettingsChanged, status);
        settingsVersion = version;
        frames.IsWatched = link is { IsWatched: true };
        DrainFrames();
        Polled?.Invoke();
    }

    /// <summary>
    /// Stops the thread and closes all sockets. Any thread but the audio thread and a started worker's own.
    /// </summary>
    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        stop.Set();
        thread?.Join();
        isDisposed = true;

        // First, while the engine still takes the releases of what the windows hold.
        link?.Dispose();
        frames.Dispose();
        engine.ResignMtsEsp();
        oscSender.Dispose();
        oscControl.Dispose();
        stop.Dispose();
        writer.Dispose();
    }

    private void Run()
    {
        int waitMilliseconds;
        Started?.Invoke();
        do
        {
            try
            {
                Poll();
                bool isWatched =
                    frames.IsWatched || values.IsOn(ParameterId.OscOutput) || values.IsOn(ParameterId.OscControl);
                waitMilliseconds = isWatched ? WatchedPollMilliseconds : IdlePollMilliseconds;
            }
            catch (Exception)
            {
                // Uncaught, it would end the DAW. Each throw allocates, so the next try is some way off.
                (hasFailed, waitMilliseconds) = (true, FailedPollMilliseconds);
                notices |= Notices.WorkerFault;
            }
        }
        while (!stop.WaitOne(waitMilliseconds));
    }

    private void DrainFrames()
    {
        if (!frames.IsWatched && FrameCompleted is null && !values.IsOn(ParameterId.OscOutput))
        {
            frames.Skip();
            return;
        }

        Frame latest = default;
        int count = 0;
        for (; count < MostFramesInRound && frames.TryRead(out Frame frame); count++)
        {
            latest = frame;
            link?.Send(frame);
            FrameCompleted?.Invoke(frame);
        }

        if (count > 0)
        {
            oscSender.Send(latest, values[ParameterId.OscRate], isTidal: values.IsOn(ParameterId.OscForm));
        }
    }

    /// <summary>Returns whether the status changed.</summary>
    private bool RefreshStatus()
    {
        MtsEspStatus mtsEsp = engine.UpdateMtsEsp();
        Exception? fault = engine.Fault;
        if (fault != reportedFault)
        {
            reportedFault = fault;
            status.Fault = new ShortText(fault is null ? "" : $"{fault.GetType().Name}: {fault.Message}");
        }

        Notices before = status.Notices;
        notices = status.Notices = (link is null ? Notices.LinkUnavailable : 0)
            | (fault is null ? 0 : Notices.Fault)
            | (hasFailed ? Notices.WorkerFault : 0)
            | (mtsEsp == MtsEspStatus.Taken ? Notices.MtsEspHasAnotherMaster : 0)
            | (mtsEsp == MtsEspStatus.TakenInThisProcess
                ? Notices.MtsEspHasAnotherMaster | Notices.MtsEspIsNotShared : 0)
            | (mtsEsp == MtsEspStatus.Missing ? Notices.MtsEspMissing : 0)
            | (oscSender.IsTargetUnreachable ? Notices.OscTargetUnreachable : 0)
            | (oscSender.AwaitsAgreement ? Notices.OscHostNotAgreed : 0)
            | (oscControl.IsPortBusy ? Notices.OscControlPortBusy : 0);
        lock (labelGate)
        {
            bool isRenamed = !label.Span.SequenceEqual(status.Label.Span);
            status.Label = label;
            return isRenamed || before != status.Notices;
        }
    }
}
