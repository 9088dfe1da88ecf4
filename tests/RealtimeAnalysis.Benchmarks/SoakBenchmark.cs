using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>The tests' soak and crowd, at full size.</summary>
internal static class SoakBenchmark
{
    public static void Run(int hours, params string[] formats)
    {
        foreach (string format in formats)
        {
            var soak = Soak.Run(format, audioSeconds: 3600 * hours);
            Report.AtLeast($"{format}, {hours} h: frames that reached the link", soak.Frames, "", 1);
            Report.AtLeast($"{format}: OSC packets", soak.OscPackets, "", 1);
            Report.AtMost($"{format}: collections", soak.Collections, "", 0);
            Report.AtMost($"{format}: allocated on the audio thread", soak.AudioThreadBytes, "B", 0);
            Report.AtMost($"{format}: allocated on all threads", soak.Bytes, "B", 0);
        }
    }

    public static void RunCrowd()
    {
        var crowd = Crowd.Run(playing: 64, loads: 1000);
        Report.AtLeast("Blocks of 64 instances, while 1,000 more came and went", crowd.Blocks, "", 64);
        Report.AtMost("Collections", crowd.Collections, "", 0);
        Report.Figure("Garbage of a load", crowd.BytesPerLoad / 1000.0, "kB");
    }
}
