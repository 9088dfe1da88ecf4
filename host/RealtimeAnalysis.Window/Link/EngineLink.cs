using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Window.Link;

/// <summary>An engine's settings and status at one time.</summary>
internal sealed record EngineState(string SocketPath, float[] Values, UserTables Tables, EngineStatus Status);

/// <summary>Stays connected to one engine, and receives its frames on a thread of its own, so that drawing never delays them.</summary>
internal sealed class EngineLink : IDisposable
{
    // Ten seconds. If the window is held up for longer, the oldest frames are dropped and counted.
    private const int QueueFrames = 512;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly Queue<Frame> frames = new(QueueFrames);
    private readonly Thread thread;
    private readonly EngineDirectory directory;
    private LinkClient? client;
    private volatile EngineState? state;
    private volatile byte[]? hostDocument;
    private volatile string? wantedPath;
    private volatile bool isStopping;
    private string? lastLabel;
    private HostMeters meters;
    private int settingsVersion, droppedFrames;

    /// <param name="socketPath">The engine to wait for, or null for the newest.</param>
    public EngineLink(EngineDirectory directory, string? socketPath)
    {
        (this.directory, wantedPath) = (directory, socketPath is null ? null : LinkFolder.Normalize(socketPath));
        thread = new Thread(Run) { Name = "rta link", IsBackground = true };
        thread.Start();
    }

    /// <summary>Raised on the link's thread with each frame.</summary>
    public event FrameHandler? Received;

    /// <summary>Null with no engine.</summary>
    public EngineState? State => state;

    /// <summary>Null unless the engine is in a live host.</summary>
    public byte[]? HostDocument => hostDocument;

    /// <summary>With the highest peak since the last call.</summary>
    public HostMeters TakeHostMeters()
    {
        lock (gate)
        {
            HostMeters taken = meters;
            meters = client?.Engine.HostMeters ?? default;
            return taken;
        }
    }

    public void Choose(string socketPath) => wantedPath = socketPath;

    public bool TryTake(out Frame frame)
    {
        lock (gate)
        {
            return frames.TryDequeue(out frame);
        }
    }

    /// <summary>With no engine, nothing is sent.</summary>
    public void Send(Action<LinkClient> send)
    {
        lock (gate)
        {
            if (client is not null)
            {
                send(client);
            }
        }
    }

    public void Dispose()
    {
        isStopping = true;
        thread.Join();
        Replace(null);
    }

    private void Run()
    {
        while (!isStopping)
        {
            if (client is null || !client.IsConnected || client.SocketPath != wantedPath)
            {
                Reconnect();
            }

            client?.Wait(LongestWait);
            Receive();
        }
    }

    private void Reconnect()
    {
        // Once an engine has gone, its successor is the one with its label, as after a DAW reloads a project, or else the newest.
        IEnumerable<string> others = wantedPath is not null && lastLabel is null ? []
            : directory.Engines.Reverse().OrderBy(engine => engine.Label != lastLabel).Select(engine => engine.SocketPath);
        string? wanted = wantedPath;
        Replace(null);
        var found = others.Prepend(wanted).OfType<string>().Select(path => LinkClient.TryConnect(path))
            .FirstOrDefault(connected => connected is not null);
        Replace(found);
        if (found is null)
        {
            Thread.Sleep(2 * LongestWait);
        }
        else if (wantedPath == wanted)
        {
            wantedPath = found.SocketPath;
        }
    }

    private void Replace(LinkClient? next)
    {
        lock (gate)
        {
            client?.Dispose();
            frames.Clear();
            (client, state, hostDocument, settingsVersion, droppedFrames) = (next, null, null, 0, 0);
        }
    }

    private void Receive()
    {
        lock (gate)
        {
            while (client is not null && client.TryReadFrame())
            {
                var frame = client.Engine.Frame;
                droppedFrames += frames.Count == QueueFrames && frames.TryDequeue(out _) ? 1 : 0;
                frame.LostFrames += droppedFrames;
                frames.Enqueue(frame);
                Received?.Invoke(frame);
            }

            HostMeters latest = client?.Engine.HostMeters ?? default;
            meters = latest with { InputPeak = Math.Max(latest.InputPeak, meters.InputPeak) };
            hostDocument = client?.Engine.HostDocument;
            if (client?.Engine is { } engine && engine.SettingsVersion != settingsVersion)
            {
                (settingsVersion, lastLabel) = (engine.SettingsVersion, engine.Status.Label.ToString());
                state = new EngineState(client.SocketPath, [.. Enumerable.Range(0, Parameters.Count).Select(id => engine[(ParameterId)id])], engine.Tables, engine.Status);
            }
        }
    }
}
