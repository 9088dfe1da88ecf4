using System.Diagnostics;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>Runs the engine in real time with no sound device, so that MIDI, OSC, recording and the window go on.</summary>
internal sealed class ClockDriver(int sampleRateHertz) : IAudioDriver
{
    private const int BlockFrames = 256;

    // After a longer stall, such as a suspended laptop, racing to catch up would only flood the outputs.
    private const double CatchUpSeconds = 2;

    private Thread? thread;
    private volatile bool stopping;

    public int SampleRateHertz => sampleRateHertz;

    public string Description => $"a clock at {sampleRateHertz} Hz, so nothing is heard";

    public bool Start(BlockProcessor processor)
    {
        float[] silence = new float[BlockFrames], left = new float[BlockFrames], right = new float[BlockFrames];
        thread = new Thread(() => Run(processor, silence, left, right)) { Name = "rta clock", IsBackground = true };
        thread.Start();
        return true;
    }

    public bool Poll() => true;

    public void Dispose()
    {
        stopping = true;
        thread?.Join();
    }

    private void Run(BlockProcessor processor, float[] silence, float[] left, float[] right)
    {
        long start = Stopwatch.GetTimestamp();
        double dueSeconds = 0;
        while (!stopping)
        {
            double nowSeconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            if (nowSeconds < dueSeconds)
            {
                Thread.Sleep((int)((dueSeconds - nowSeconds) * 1000) + 1);
                continue;
            }

            processor.Process(silence, silence, left, right);
            dueSeconds = Math.Max(dueSeconds, nowSeconds - CatchUpSeconds) + ((double)BlockFrames / sampleRateHertz);
        }
    }
}
