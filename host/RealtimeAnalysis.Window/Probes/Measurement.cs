using System.Collections.Concurrent;
using System.Diagnostics;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Media;
using Avalonia.Rendering.SceneGraph;
using RealtimeAnalysis.Engine.Frames;

namespace RealtimeAnalysis.Window.Probes;

/// <summary>How the real window keeps up with an engine.</summary>
/// <param name="LatenciesMilliseconds">For each frame, from the end of its hop on the audio thread to its arrival here; sorted.</param>
/// <param name="ProcessorShare">Of one core, for the whole process.</param>
/// <param name="ResidentMegabytes">At the end of each tenth of the run.</param>
internal sealed record Measurement(double[] LatenciesMilliseconds, double DrawnPerSecond, double ProcessorShare, int LostFrames, double[] ResidentMegabytes)
{
    private const int MemorySamples = 10;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);

    public double LatencyAt(double share) => LatenciesMilliseconds.Length == 0 ? double.NaN : LatenciesMilliseconds[(int)Math.Ceiling(share * LatenciesMilliseconds.Length) - 1];

    public static async Task<Measurement> TakeAsync(MonitorWindow window, double seconds)
    {
        await Snapshot.WaitForSoundAsync(window.Session);
        var counter = new DrawCounter { Width = 1, Height = 1 };
        OverlayLayer.GetOverlayLayer(window)!.Children.Add(counter);
        await Task.Delay(WarmUp);

        ConcurrentQueue<double> latencies = [];
        window.Session.Link.Received += (in Frame frame) => latencies.Enqueue(Stopwatch.GetElapsedTime(frame.Timestamp).TotalMilliseconds);
        window.Refreshed += counter.InvalidateVisual;
        var (clock, processorBefore, lostBefore, drawnBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, window.Session.Now.Frame.LostFrames, counter.Count);
        double[] megabytes = new double[MemorySamples];
        for (int sample = 0; sample < MemorySamples; sample++)
        {
            await Task.Delay(TimeSpan.FromSeconds(seconds / MemorySamples));
            megabytes[sample] = Environment.WorkingSet / 1e6;
        }

        return new Measurement(
            [.. latencies.Order()],
            (counter.Count - drawnBefore) / clock.Elapsed.TotalSeconds,
            (Environment.CpuUsage.TotalTime - processorBefore) / clock.Elapsed,
            window.Session.Now.Frame.LostFrames - lostBefore,
            megabytes);
    }

    /// <summary>Counts the new pictures that the render thread paints, which may be fewer than the views record.</summary>
    private sealed class DrawCounter : Control
    {
        private int count;

        public int Count => Volatile.Read(ref count);

        public override void Render(DrawingContext context) => context.Custom(new Tick(this));

        private sealed class Tick(DrawCounter counter) : ICustomDrawOperation
        {
            private bool isCounted;

            public Rect Bounds => new(0, 0, 1, 1);

            public void Render(ImmediateDrawingContext context)
            {
                Interlocked.Add(ref counter.count, isCounted ? 0 : 1);
                isCounted = true;
            }

            public bool HitTest(Point p) => false;

            public bool Equals(ICustomDrawOperation? other) => false;

            public void Dispose()
            {
            }
        }
    }
}
