using System.Diagnostics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>
/// What hosting adds to a block of 64 frames: the engine with a plugin that does no work, less the engine alone.
/// </summary>
internal static class HostingBenchmark
{
    private const int Frames = 64, Blocks = 60 * Corpus.Rate / Frames;

    public static void Run(Corpus corpus)
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        Console.WriteLine($"  a minute of {corpus.Densest.Name}");
        foreach (string format in (string[])["clap", "vst3"])
        {
            string path = Path.Combine(folder, $"idle.{format}");
            string source = Repository.PathOf($"tests/RealtimeAnalysis.Host.Tests/Instruments/Plugins/{format}.c");
            Process.Start(
                "clang", ["-w", "-O2", "-DHABIT=Idle", "-shared", "-fPIC", source, "-lm", "-o", path]).WaitForExit();
            using PluginFile file = PluginFile.Open(path, new MainLoop());
            foreach (TuningWay way in (TuningWay[])[TuningWay.Expression, TuningWay.Channels, TuningWay.Copies])
            {
                using LoadedInstrument instrument = new(file.List()[0], file);
                int copies = way == TuningWay.Copies ? 12 : 1;
                double[] hosted =
                    Loads(corpus.Densest, instrument.Assemble(Finding.Assumed(way), 2, copies, Corpus.Rate));
                double[] added = [.. hosted.Zip(Loads(corpus.Densest, null), (with, without) => with - without)];
                Report.AtMost($"{format}, by {way}: mean", added.Average(), "%", 1);
                Report.Figure($"{format}, by {way}: 99th percentile", Timing.Quantile(added, 0.99), "%");
            }
        }

        Directory.Delete(folder, recursive: true);
    }

    /// <summary>Each block's percentage of its own length.</summary>
    private static double[] Loads(Performance notes, Ensemble ensemble)
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        using InstrumentBay bay = new();
        using EventBuffer input = new();
        engine.SetParameter(ParameterId.Voice, 0);
        engine.Prepare(Corpus.Rate);
        if (ensemble is not null)
        {
            bay.Insert(ensemble);
        }

        float[] left = new float[Frames], right = new float[Frames];
        AudioBlock audio = new(Frames) { InLeft = left, InRight = right, OutLeft = left, OutRight = right };
        double[] loads = new double[Blocks];
        for (int block = 0, next = 0; block < Blocks; block++, input.Clear())
        {
            double endSeconds = (block + 1.0) * Frames / Corpus.Rate;
            for (; next < notes.Events.Length && notes.Events[next].Seconds < endSeconds; next++)
            {
                input.AddMidi((int)(notes.Events[next].Seconds * Corpus.Rate) % Frames, notes.Events[next].Message);
            }

            double start = Timing.ThreadMicroseconds();
            bay.Run(engine, audio, input, null);
            loads[block] = (Timing.ThreadMicroseconds() - start) * Corpus.Rate / Frames / 1e4;
        }

        return loads;
    }
}
