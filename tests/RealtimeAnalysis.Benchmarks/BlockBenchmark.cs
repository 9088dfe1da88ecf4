using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>Stereo blocks of 64 frames through the published plugin. The times include this host's callbacks and one reading of the clock.</summary>
internal static class BlockBenchmark
{
    private const int Frames = 64, Window16384 = 4, RestedSeconds = 20;
    private const double BlockMicroseconds = Frames * 1e6 / Corpus.Rate;

    public static void Run(Corpus corpus)
    {
        Recording music = new("all", [.. corpus.Recordings.SelectMany(each => each.Left)], [.. corpus.Recordings.SelectMany(each => each.Right)]);
        Performance notes = corpus.Densest, none = new("none", []);
        Console.WriteLine($"  {music.Left.Length / Frames} blocks, with the notes of {notes.Name}");
        foreach (string format in (string[])["VST3", "CLAP"])
        {
            Judge(format, Loads(format, EngineRole.Effect, music, notes), mostMean: 0.5, mostPeak: 5);
            Judge($"{format}, window 16,384", Loads(format, EngineRole.Effect, music, notes, (ParameterId.Window, Window16384)), null, mostPeak: 10);
        }

        Judge("VST3, following the audio", Loads("VST3", EngineRole.Effect, music, notes, (ParameterId.FollowAudio, 1)), mostMean: 0.5, mostPeak: 5);
        Judge("VST3, window 32,768", Loads("VST3", EngineRole.Effect, music, notes, (ParameterId.Window, Window16384 + 1)), null, null);
        Judge("VST3 Keys, with its voice", Loads("VST3", EngineRole.Instrument, music, notes), null, null);

        double[][] rested = [.. corpus.Recordings.Select(each => each with { Left = [.. each.Left.Take(RestedSeconds * Corpus.Rate)] })
            .Select(excerpt => Loads("VST3", EngineRole.Effect, excerpt, notes, sleeps: true))];
        Report.AtMost("VST3, sleeping between blocks, worst recording: mean", rested.Max(loads => loads.Average()), "%", 1);
        Report.AtMost("VST3, sleeping between blocks, worst recording: 99.9th percentile", rested.Max(loads => Timing.Quantile(loads, 0.999)), "%", 5);

        double playing = Loads("VST3", EngineRole.Effect, music, none).Average();
        float[] silence = new float[music.Left.Length], tails = [.. music.Left.Select(Fade)];
        Report.AtMost("Silence / music", Loads("VST3", EngineRole.Effect, new Recording("silence", silence, silence), none).Average() / playing, "x", 1);
        Report.AtMost("Tails that decay into subnormal numbers / music", Loads("VST3", EngineRole.Effect, new Recording("tails", tails, tails), none).Average() / playing, "x", 1);
    }

    /// <summary>Falls by 900 dB every ten seconds.</summary>
    private static float Fade(float sample, int index) => (float)(sample * Math.Pow(10, -4.5 * (index % (10 * Corpus.Rate)) / Corpus.Rate));

    private static void Judge(string name, double[] loads, double? mostMean, double? mostPeak)
    {
        Row($"{name}: mean", loads.Average(), mostMean);
        Row($"{name}: 99.9th percentile", Timing.Quantile(loads, 0.999), mostPeak);

        static void Row(string name, double load, double? most)
        {
            if (most is { } target)
            {
                Report.AtMost(name, load, "%", target);
            }
            else
            {
                Report.Figure(name, load, "%");
            }
        }
    }

    /// <summary>Each block's percentage of its own length, with a window's link attached.</summary>
    /// <param name="setting">By default, bypass off.</param>
    /// <param name="sleeps">Lets the caches go cold, as they do between a DAW's blocks.</param>
    private static double[] Loads(string format, EngineRole role, Recording audio, Performance notes, (ParameterId Id, double Value) setting = default, bool sleeps = false)
    {
        using var plugin = HostedPlugin.Create(format, role);
        using var window = LinkClient.TryConnect(LinkFolder.List(Published.Links).Single());
        plugin.Records = false;
        plugin.Automate(setting.Id, setting.Value);
        do
        {
            plugin.Process(HopBenchmark.Hop);
            window.Wait(TimeSpan.FromMilliseconds(10));
        }
        while (!window.TryReadFrame());

        float[] input = new float[2 * Frames], output = new float[2 * Frames];
        double[] loads = new double[audio.Left.Length / Frames];
        for (int block = 0, next = 0; block < loads.Length; block++)
        {
            for (; next < notes.Events.Length && notes.Events[next].Seconds * Corpus.Rate < (block + 1) * Frames; next++)
            {
                plugin.Midi(notes.Events[next].Message, (int)(notes.Events[next].Seconds * Corpus.Rate) % Frames);
            }

            audio.Left.AsSpan(block * Frames, Frames).CopyTo(input);
            audio.Right.AsSpan(block * Frames, Frames).CopyTo(input.AsSpan(Frames));
            double start = Timing.ThreadMicroseconds();
            plugin.Process(Frames, input, output);
            loads[block] = 100 * (Timing.ThreadMicroseconds() - start) / BlockMicroseconds;
            if (sleeps)
            {
                Thread.Sleep(1);
            }

            while (block % 256 == 0 && window.TryReadFrame())
            {
            }
        }

        return loads;
    }
}
