using System.Diagnostics;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Window.Link;

/// <summary>An engine that answered on a socket.</summary>
internal sealed record RunningEngine(string SocketPath, string Label);

/// <summary>Watches the link folder, from a thread of its own because an engine that hangs is slow to give its label.</summary>
internal sealed class EngineDirectory : IDisposable
{
    private static readonly TimeSpan ScanInterval = TimeSpan.FromMilliseconds(300), Patience = TimeSpan.FromSeconds(1);

    private readonly string folder;
    private readonly Thread thread;
    private volatile RunningEngine[] engines = [];
    private volatile bool isStopping, mustAskAgain;

    public EngineDirectory(string folder)
    {
        this.folder = folder;
        thread = new Thread(Run) { Name = "rta directory", IsBackground = true };
        thread.Start();
    }

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<RunningEngine> Engines => engines;

    /// <summary>Tracks get renamed, but each visit makes an engine allocate, so labels are read again only on request.</summary>
    public void RefreshLabels() => mustAskAgain = true;

    public void Dispose() => isStopping = true;

    private static RunningEngine? Ask(string socketPath)
    {
        try
        {
            using var client = LinkClient.TryConnect(socketPath);
            for (var clock = Stopwatch.StartNew(); client is { IsConnected: true, Engine.SettingsVersion: 0 } && clock.Elapsed < Patience; client.TryReadFrame())
            {
                client.Wait(TimeSpan.FromMilliseconds(20));
            }

            return client is { Engine.SettingsVersion: > 0 } ? new RunningEngine(socketPath, client.Engine.Status.Label.ToString()) : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void Run()
    {
        while (!isStopping)
        {
            var known = mustAskAgain ? [] : engines;
            mustAskAgain = false;
            engines = [.. LinkFolder.List(folder).Select(path => Array.Find(known, engine => engine.SocketPath == path) ?? Ask(path)).OfType<RunningEngine>()];
            Thread.Sleep(ScanInterval);
        }
    }
}
