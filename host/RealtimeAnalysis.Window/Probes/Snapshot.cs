using System.Diagnostics;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Window.Files;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Probes;

/// <summary>What the window showed when its picture was saved.</summary>
/// <param name="Frames">How many it had received.</param>
internal sealed record Snapshot(string Label, long Frames, Frame Frame)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Watches an engine that sounds for some seconds, and saves the window.</summary>
    public static async Task<Snapshot> TakeAsync(MonitorWindow window, string path, double seconds)
    {
        var session = window.Session;
        await WaitForSoundAsync(session);
        await Task.Delay(TimeSpan.FromSeconds(seconds));
        await WaitForSoundAsync(session);
        window.UpdateLayout();
        AtomicFile.Write(path, stream => stream.Write(Picture.Of(window)));
        return new Snapshot(session.Engine!.Status.Label.ToString(), session.Timeline.End, session.Now.Frame);
    }

    public static async Task WaitForSoundAsync(Session session)
    {
        for (var clock = Stopwatch.StartNew(); session.Engine is null || session.Now.Heights.Max() == 0; await Task.Delay(50))
        {
            if (clock.Elapsed > Patience)
            {
                throw new InputException("the window", $"{(session.Engine is null ? "found no engine" : "heard no sound")} in {Patience.TotalSeconds} seconds");
            }
        }
    }
}
