using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>
/// With ten keys down and music coming in, one parameter takes a random value on every sample of stereo blocks of 64
/// frames. Each figure is the dearest of both plugins in both formats, and includes this host's callbacks.
/// </summary>
internal static class AutomationBenchmark
{
    private const int Frames = 64, Blocks = 1500, MostPercent = 5;
    private const double BlockMicroseconds = Frames * 1e6 / Corpus.Rate;

    private static readonly byte[] Keys = [36, 43, 48, 52, 55, 58, 62, 64, 66, 69];

    public static void Run(Corpus corpus)
    {
        float[] music = corpus.Recordings[0].Left;
        foreach (Parameter parameter in Parameters.All.ToArray().Where(each => each.Use != ParameterUse.ReadOnly))
        {
            // Through a plugin these would open windows and sockets, so they go to an engine that has no worker.
            bool reachesOutside = parameter.Use == ParameterUse.Setup || parameter.Id == ParameterId.OpenWindow;
            double[][] runs = reachesOutside
                ? [EngineLoads(parameter, music)]
                : [.. from format in (string[])["VST3", "CLAP"]
                      from role in Enum.GetValues<EngineRole>()
                      select PluginLoads(format, role, parameter, music)];
            string peak = $"99th percentile {runs.Max(loads => Timing.Quantile(loads, 0.99)):0.0}%";
            string name = $"{parameter.Name}{(reachesOutside ? ", engine alone" : "")} ({peak}): mean";
            Report.AtMost(name, runs.Max(loads => loads.Average()), "%", MostPercent);
        }
    }

    private static double[] PluginLoads(string format, EngineRole role, Parameter parameter, float[] music)
    {
        using var plugin = HostedPlugin.Create(format, role);
        plugin.Records = false;
        return Loads(
            parameter,
            music,
            message => plugin.Midi(message),
            (value, sample) => plugin.Automate(parameter.Id, value, sample),
            (frames, input, output) =>
                plugin.Process(frames, input.AsSpan(0, 2 * frames), output.AsSpan(0, 2 * frames)));
    }

    private static double[] EngineLoads(Parameter parameter, float[] music)
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        using EventBuffer events = new(), sent = new();
        engine.Prepare(Corpus.Rate);
        return Loads(
            parameter,
            music,
            message => events.AddMidi(0, message),
            (value, sample) => events.AddParameter(sample, parameter.Id, value),
            (frames, input, output) =>
            {
                AudioBlock block = new(frames)
                {
                    InLeft = input.AsSpan(0, frames),
                    InRight = input.AsSpan(frames, frames),
                    OutLeft = output.AsSpan(0, frames),
                    OutRight = output.AsSpan(frames, frames),
                };
                engine.Process(block, events, sent);
                events.Clear();
                sent.Clear();
            });
    }

    /// <summary>Each block's percentage of its own length.</summary>
    private static double[] Loads(
        Parameter parameter, float[] music, Action<byte[]> play, Action<float, int> automate, Action<int, float[], float[]> process)
    {
        bool endsNotes = parameter.Id is ParameterId.Bypass or ParameterId.Output or ParameterId.Panic
            or ParameterId.MpeInput or ParameterId.Drums or ParameterId.Voice;
        float[] input = new float[2 * Frames], output = new float[2 * Frames];
        double[] loads = new double[Blocks];
        Random random = new(1);
        for (int block = 0; block < Blocks; block++)
        {
            if (block == 0 || endsNotes)
            {
                // Untimed, so that every timed block starts with the keys down, and after any pause in the automation.
                Array.ForEach(Keys, key => play([0x80, key, 64]));
                Array.ForEach(Keys, key => play([0x90, key, 100]));
                process(Frames, input, output);
                process(Frames, input, output);
            }

            for (int sample = 0; sample < Frames; sample++)
            {
                input[sample] = input[Frames + sample] = music[((block * Frames) + sample) % music.Length];

                // The user may have the MTS-ESP library, whose seat is not this run's to take.
                float value = parameter.FromNormalized(random.NextDouble());
                automate(parameter.Id == ParameterId.Output ? value % (int)TuningOutput.MtsEsp : value, sample);
            }

            double start = Timing.ThreadMicroseconds();
            process(Frames, input, output);
            loads[block] = 100 * (Timing.ThreadMicroseconds() - start) / BlockMicroseconds;
        }

        return loads;
    }
}
