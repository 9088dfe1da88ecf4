using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Tests;

/// <summary>A MIDI cable of 3,125 bytes a second, with no running status, behind a live engine.</summary>
internal static class MidiCable
{
    private const int Rate = 8000;

    /// <summary>For each note, the seconds from when it is played until its last byte has arrived.</summary>
    public static double[] Delays(IEnumerable<(double Seconds, byte[] Message)> played, TuningOutput tuning)
    {
        using AudioEngine engine = new();
        using EventBuffer input = new(), output = new();
        engine.SetParameter(ParameterId.Output, (int)tuning);
        engine.Prepare(Rate);
        List<double> delays = [];
        long clock = 0;
        double free = 0;
        foreach (var moment in played.GroupBy(each => (long)(each.Seconds * Rate)))
        {
            Run((int)(moment.Key - clock));
            foreach (var (_, message) in moment)
            {
                input.AddMidi(0, message);
            }
        }

        Run(0);
        return [.. delays];

        void Run(int frames)
        {
            engine.Process(new AudioBlock(frames), input, output);
            for (int index = 0; index < output.Count; index++)
            {
                ReadOnlySpan<byte> bytes = output.GetMidi(index, out int sample);
                double seconds = (double)(clock + sample) / Rate;
                free = Math.Max(free, seconds) + (bytes.Length / 3125.0);
                if (bytes is [>= 0x90 and < 0xA0, _, > 0])
                {
                    delays.Add(free - seconds);
                }
            }

            clock += frames;
            input.Clear();
            output.Clear();
        }
    }
}
