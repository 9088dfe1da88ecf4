using RealtimeAnalysis.Benchmarks.Peers;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>Three persistence diagrams of the heights that the recordings raise, beside GUDHI.</summary>
internal static class DiagramBenchmark
{
    public static void Run(Corpus corpus)
    {
        using AudioEngine engine = new();
        engine.Prepare(Corpus.Rate);
        List<double[]> heard = [];
        foreach (float[] hop in corpus.Recordings.SelectMany(recording => recording.Left.Chunk(HopBenchmark.Hop)))
        {
            engine.Process(new AudioBlock(hop.Length) { InLeft = hop });
            heard.Add(Array.ConvertAll(engine.Heights.ToArray(), height => (double)height));
        }

        // Neighbouring hops are so alike that the processor would learn their branches.
        double[][] heights = [.. heard];
        new Random(1).Shuffle(heights);
        double ours = Timing.Race(heights.Length, index => TonnetzPersistence.Compute(heights[index]))[0], gudhi = Script.Gudhi(heights);
        Report.Figure("GUDHI, without building the complex", gudhi, "us");
        Report.Figure("Ours", ours, "us");
        Report.AtLeast("GUDHI / ours", gudhi / ours, "x", 10);
    }
}
