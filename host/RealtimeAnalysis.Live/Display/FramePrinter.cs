using System.Diagnostics;
using Microsoft.Win32.SafeHandles;
using RealtimeAnalysis.Engine.Frames;

namespace RealtimeAnalysis.Live.Display;

/// <summary>Prints frames as JSON lines or meters, from a thread of its own: a reader that stalls loses frames and holds up nothing.</summary>
internal sealed class FramePrinter : IDisposable
{
    private const int QueueFrames = 256;
    private const int PollMilliseconds = 5;

    private readonly StreamRing<Frame> queue = new(QueueFrames);
    private readonly Stream output = OpenOutput();
    private readonly JsonLine? json;
    private readonly MeterLine meter = new(isTerminal: !Console.IsOutputRedirected);
    private readonly Thread thread;
    private volatile bool isOn, isStopping, hasLostReader;
    private int lostFrames;
    private long meterTimestamp;

    public FramePrinter(bool printsJson)
    {
        json = printsJson ? new JsonLine() : null;
        thread = new Thread(Run) { Name = "rta printer", IsBackground = true };
        thread.Start();
    }

    public bool IsOn
    {
        get => isOn;
        set => isOn = value;
    }

    /// <summary>Whether the other end of a pipe has closed, as <c>head</c> does.</summary>
    public bool HasLostReader => hasLostReader;

    /// <summary>On the engine's worker thread.</summary>
    public void Take(in Frame frame)
    {
        if (isOn)
        {
            var counted = frame;
            counted.LostFrames += lostFrames;
            lostFrames += queue.TryWrite(new ReadOnlySpan<Frame>(in counted)) ? 0 : 1;
        }
    }

    public void Dispose()
    {
        isStopping = true;
        if (thread.Join(TimeSpan.FromSeconds(1)))
        {
            json?.Dispose();
        }
    }

    // The console's own stream hides a broken pipe.
    private static Stream OpenOutput() =>
        OperatingSystem.IsWindows() ? WindowsOutput.OpenOutput()
        : Console.IsOutputRedirected && OpenDescriptor() is { CanSeek: false } pipe ? pipe
        : Console.OpenStandardOutput();

    private static FileStream OpenDescriptor() =>
        new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);

    private void Run()
    {
        Frame frame = default;
        try
        {
            while (!isStopping || queue.Count > 0)
            {
                if (queue.Read(new Span<Frame>(ref frame)) == 0)
                {
                    Thread.Sleep(PollMilliseconds);
                }
                else if (json is not null)
                {
                    output.Write(json.Of(frame));
                }
                else if (isOn && Stopwatch.GetElapsedTime(meterTimestamp) >= meter.Interval)
                {
                    meterTimestamp = Stopwatch.GetTimestamp();
                    output.Write(meter.Of(frame));
                }
            }
        }
        catch (IOException)
        {
            hasLostReader = true;
        }
    }
}
