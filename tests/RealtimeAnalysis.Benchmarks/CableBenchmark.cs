using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>How many notes of each performance a MIDI cable would deliver late. The target is for hands.</summary>
internal static class CableBenchmark
{
    public static void Run(Corpus corpus)
    {
        foreach (Performance performance in corpus.Performances)
        {
            // A sequencer keeps to few lengths, or sends a chord at one instant, which alone may fill 10 ms of a cable.
            double[] starts = [.. performance.Events.Where(IsNoteOn).Select(each => each.Seconds)];
            int rhythms = starts.Zip(starts.Skip(1), (first, next) => Math.Round(next - first, 3)).Distinct().Count();
            bool isSequenced = starts.Distinct().Count() < 0.75 * starts.Length || rhythms < 50;
            foreach (TuningOutput output in (TuningOutput[])[TuningOutput.Mpe, TuningOutput.Multichannel, TuningOutput.Mts])
            {
                double[] delays = MidiCable.Delays(performance.Events, output);
                double late = 100.0 * delays.Count(seconds => seconds > 0.01) / Math.Max(delays.Length, 1);
                string name = $"{performance.Name}, {output}: notes over 10 ms late";
                if (isSequenced)
                {
                    Report.Figure(name, late, "%", "sequenced");
                }
                else
                {
                    Report.AtMost(name, late, "%", 2);
                }
            }
        }
    }

    private static bool IsNoteOn((double Seconds, byte[] Message) each) => each.Message is [>= 0x90 and < 0xA0, _, > 0];
}
