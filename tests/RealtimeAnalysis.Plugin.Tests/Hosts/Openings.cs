using System.Diagnostics;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

/// <summary>What is left after a VST3 and a CLAP instance have opened and closed their editors side by side.</summary>
/// <param name="Seconds">For each opening, until its first picture was on the screen.</param>
internal sealed record Openings(
    List<double> Seconds, int Processes, int Windows, int Files, long Collections, long Bytes)
{
    /// <param name="times">For each of the two.</param>
    public static unsafe Openings Run(int times)
    {
        using DawWindow left = new(0, 640, 630), right = new(640, 640, 630);
        using HostedPlugin vst3 = HostedPlugin.Create("VST3");
        using HostedPlugin clap = HostedPlugin.Create("CLAP", EngineRole.Instrument);
        List<double> seconds = [];
        int files = DawWindow.OpenFiles();
        (long collections, long bytes) = (Published.Heap->Collections(), Published.Heap->AllocatedBytes());
        for (int time = 0; time < times; time++)
        {
            Open(vst3, left);
            Open(clap, right);
            vst3.CloseEditor();
            clap.CloseEditor();
        }

        // Each worker closes its end of the link a round later.
        SpinWait.SpinUntil(() => DawWindow.OpenFiles() <= files, TimeSpan.FromSeconds(30));
        return new Openings(
            seconds,
            DawWindow.EditorProcesses().Count,
            left.Children + right.Children,
            Math.Max(DawWindow.OpenFiles() - files, 0),
            Published.Heap->Collections() - collections,
            Published.Heap->AllocatedBytes() - bytes);

        void Open(HostedPlugin plugin, DawWindow daw)
        {
            var clock = Stopwatch.StartNew();
            for (bool isOpen = plugin.OpenEditor(daw.Handle); !daw.ShowsEditor; Thread.Sleep(10))
            {
                _ = isOpen && clock.Elapsed.TotalMinutes < 1 ? 0 : throw new InvalidOperationException("No editor.");
                vst3.Process(480);
                clap.Process(480);
            }

            seconds.Add(clock.Elapsed.TotalSeconds);
        }
    }
}
