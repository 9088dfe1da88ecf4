using System.Diagnostics;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Benchmarks;

/// <summary>Each MIDI event alone in a block of one frame, retuned to MPE.</summary>
internal static class EventBenchmark
{
    private const int Replays = 5;

    public static void Run(Corpus corpus)
    {
        double[] played = [.. corpus.Performances.SelectMany(performance => Costs(performance, primeLimit: 1))];
        Report.AtMost($"{played.Length} notes and releases of the MIDI files: median", Timing.Quantile(played, 0.5), "us", 5);
        Report.Figure("The same: worst, however many notes sound", played.Max(), "us");
        foreach ((int choice, int prime) in ((int[])[3, 5, 7, 11, 13]).Index())
        {
            double[] crowded = Costs(SixteenNotes(), choice);
            Report.AtMost($"Sixteen random keys down, {prime}-limit: median", Timing.Quantile(crowded, 0.5), "us", 5);
            Report.AtMost("The same: worst", crowded.Max(), "us", 50);
        }
    }

    /// <summary>Sixteen keys in five octaves, of which one is exchanged ten times a second.</summary>
    private static Performance SixteenNotes()
    {
        Random random = new(1);
        List<byte> down = [];
        List<(double, byte[])> events = [];
        for (int step = 0; step < 3000; step++)
        {
            if (down.Count == 16)
            {
                byte lifted = down[random.Next(16)];
                down.Remove(lifted);
                events.Add((step / 10.0, [0x80, lifted, 0]));
            }

            down.Add((byte)Enumerable.Range(36, 60).Where(key => !down.Contains((byte)key)).ElementAt(random.Next(60 - down.Count)));
            events.Add((step / 10.0, [0x90, down[^1], 100]));
        }

        return new Performance("sixteen", [.. events]);
    }

    /// <summary>An event's least time over several replays is its own cost, without the machine's interrupts.</summary>
    private static double[] Costs(Performance performance, int primeLimit)
    {
        double[][] replays = [.. Enumerable.Range(0, Replays).Select(_ => Replay(performance, primeLimit))];
        return [.. replays[0].Select((_, index) => replays.Min(replay => replay[index]))];
    }

    private static double[] Replay(Performance performance, int primeLimit)
    {
        using AudioEngine engine = new();
        using EventBuffer input = new(), output = new();
        engine.SetParameter(ParameterId.PrimeLimit, primeLimit);
        engine.Prepare(Corpus.Rate);
        List<double> costs = [];
        long clock = 0;
        foreach ((double seconds, byte[] message) in performance.Events)
        {
            int wait = (int)Math.Max(0, (seconds * Corpus.Rate) - clock);
            engine.Process(new AudioBlock(wait), null, output);
            output.Clear();
            input.AddMidi(0, message);
            long start = Stopwatch.GetTimestamp();
            engine.Process(new AudioBlock(1), input, output);
            long ticks = Stopwatch.GetTimestamp() - start;
            input.Clear();
            clock += wait + 1;
            if (message[0] < 0xA0)
            {
                costs.Add(ticks * 1e6 / Stopwatch.Frequency);
            }
        }

        return [.. costs];
    }
}
