using System.Diagnostics;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>The tests' openings of the editor, at full size and timed, on a screen of their own.</summary>
internal static class EditorBenchmark
{
    public static void Run()
    {
        string[] arguments = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x720x24"];
        using var screen = Process.Start(new ProcessStartInfo("Xvfb", arguments) { RedirectStandardOutput = true });
        try
        {
            DawWindow.UseDisplay($":{screen.StandardOutput.ReadLine()}");
            var openings = Openings.Run(times: 100);
            double[] seconds = [.. openings.Seconds.Order()];
            Report.AtMost("200 openings, to the first picture: median", 1000 * seconds[100], "ms", 1000);
            Report.AtMost("The slowest", 1000 * seconds[^1], "ms", 1000);
            Report.AtMost("Processes left", openings.Processes, "", 0);
            Report.AtMost("Windows left", openings.Windows, "", 0);
            Report.AtMost("Files left", openings.Files, "", 0);
            Report.AtMost("Collections", openings.Collections, "", 0);
            Report.Figure("Garbage of an opening", openings.Bytes / 200_000.0, "kB");
        }
        finally
        {
            screen.Kill();
        }
    }
}
