using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>The tests' soak, for an hour of audio.</summary>
internal static class SoakBenchmark
{
    public static void Run()
    {
        foreach (string format in (string[])["VST3", "CLAP"])
        {
            var soak = Soak.Run(format, audioSeconds: 3600);
            Report.AtLeast($"{format}: frames that reached the link", soak.Frames, "", 1);
            Report.AtLeast($"{format}: OSC packets", soak.OscPackets, "", 1);
            Report.AtMost($"{format}: collections", soak.Collections, "", 0);
            Report.AtMost($"{format}: allocated on the audio thread", soak.AudioThreadBytes, "B", 0);
            Report.AtMost($"{format}: allocated on all threads", soak.Bytes, "B", 0);
        }
    }
}
