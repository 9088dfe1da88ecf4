using RealtimeAnalysis.Benchmarks.Peers;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>The transform and a whole hop of one channel, beside FFTW, NWaves and essentia.js.</summary>
internal static unsafe class HopBenchmark
{
    public const int Window = 4096, Hop = 1024;

    public static void Run(Corpus corpus)
    {
        using NativeArena arena = new();
        using AudioEngine engine = new(), plain = new();
        plain.SetParameter(ParameterId.Partials, (int)PartialMethod.Plain);
        engine.Prepare(Corpus.Rate);
        plain.Prepare(Corpus.Rate);
        Fftw fftw = new(corpus.Recordings[0].Left.AsSpan(Corpus.Rate, Window), arena);
        NWavesHop nwaves = new();
        RealFft fft = new(Window, arena);
        FftPlan plan = FftPlan.For(Window);
        double[] bare = Timing.Race(2000, _ => fftw.Transform(), _ => fft.Transform(plan, fftw.Input));
        Report.Figure("FFTW, 4,096 real points", bare[0], "us");
        Report.Figure("Our transform, with its window", bare[1], "us");
        Report.AtMost("Ours / FFTW", bare[1] / bare[0], "x", 2);

        List<Costs> all = [];
        foreach (Recording recording in corpus.Recordings)
        {
            float[] audio = recording.Left;
            double[] times = Timing.Race(
                ((audio.Length - Window) / Hop) + 1,
                hop => engine.Process(new AudioBlock(Hop) { InLeft = audio.AsSpan(hop * Hop, Hop) }),
                _ => fftw.Transform(),
                hop => nwaves.Transform(audio.AsSpan(hop * Hop, Window)),
                hop => nwaves.Analyse(audio.AsSpan(hop * Hop, Window)),
                hop => plain.Process(new AudioBlock(Hop) { InLeft = audio.AsSpan(hop * Hop, Hop) }));
            all.Add(new Costs(times[0], times[4], times[1], times[2], times[3], Script.Essentia(audio)));
            Report.Figure($"A hop of {recording.Name}", times[0], "us");
            Report.Figure("The same with plain peaks", times[4], "us");
        }

        Report.Figure("A hop, mean of the recordings", all.Average(costs => costs.Ours), "us");
        Report.Figure("NWaves' transform alone, mean", all.Average(costs => costs.NWavesTransform), "us");
        Report.Figure("The same hop from NWaves, mean", all.Average(costs => costs.NWavesHop), "us");
        Report.Figure("The same hop from essentia.js, mean", all.Average(costs => costs.Essentia), "us");
        Report.AtMost("A hop / FFTW, on the worst recording", all.Max(costs => costs.Ours / costs.Fftw), "x", 10);
        Report.AtMost("A hop with plain peaks / FFTW, on the worst recording", all.Max(costs => costs.Plain / costs.Fftw), "x", 3);

        // The peers find plain peaks, so that is the same job.
        Report.AtLeast("NWaves' transform / a plain hop, on the worst recording", all.Min(costs => costs.NWavesTransform / costs.Plain), "x", 1);
        Report.AtLeast("NWaves' hop / our plain one, on the worst recording", all.Min(costs => costs.NWavesHop / costs.Plain), "x", 5);
        Report.AtLeast("essentia.js' hop / our plain one, on the worst recording", all.Min(costs => costs.Essentia / costs.Plain), "x", 40);
    }

    private sealed record Costs(double Ours, double Plain, double Fftw, double NWavesTransform, double NWavesHop, double Essentia);
}
