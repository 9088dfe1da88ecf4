using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>How many notes of each performance a MIDI cable would deliver late.</summary>
internal static class CableBenchmark
{
    public static void Run(Corpus corpus)
    {
        foreach (Performance performance in corpus.Performances)
        {
            foreach (TuningOutput output in (TuningOutput[])[TuningOutput.Mpe, TuningOutput.Multichannel, TuningOutput.Mts])
            {
                double[] delays = MidiCable.Delays(performance.Events, output);
                double late = 100.0 * delays.Count(seconds => seconds > 0.01) / Math.Max(delays.Length, 1);
                Report.AtMost($"{performance.Name}, {output}: notes over 10 ms late", late, "%", 2);
            }
        }
    }
}
