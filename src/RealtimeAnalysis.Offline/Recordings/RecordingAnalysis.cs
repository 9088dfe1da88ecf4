using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Offline.Audio;

namespace RealtimeAnalysis.Offline.Recordings;

/// <summary>The roughness and chroma of a whole recording, frame by frame, by the analysis that runs live.</summary>
/// <remarks>Any thread but an audio thread. Once made it does not change, so threads may share it.</remarks>
/// <example>
/// <code>
/// RecordingAnalysis take = RecordingAnalysis.Of("take.wav");
/// Console.WriteLine($"{take.SecondsOf(0):F3} s: {take.Roughness[0]}");
/// </code>
/// </example>
public sealed class RecordingAnalysis
{
    private const int MostFrames = 8_000_000;

    private readonly ReadingLog roughness, chroma;
    private readonly double[] heights = new double[12];
    private Frame latest;
    private double firstSeconds;

    private RecordingAnalysis()
    {
        roughness = Logs.First(log => log.Reading.Name == "roughness");
        chroma = Logs.First(log => log.Reading.Name == "chroma");
    }

    /// <summary>The length of the recording.</summary>
    public double Seconds { get; private set; }

    /// <summary>The time from one frame to the next.</summary>
    public double HopSeconds { get; private set; }

    /// <summary>Vassilakis' roughness of each frame. A recording shorter than a window has no frames.</summary>
    public ReadOnlySpan<float> Roughness => roughness.Numbers;

    /// <summary>For each pitch class, C first, its chroma summed over time, in seconds.</summary>
    public IReadOnlyList<double> Heights => heights;

    /// <summary>Every reading that recordings have, in the order of <see cref="Readings"/>.</summary>
    internal ReadingLog[] Logs { get; } = ReadingLog.ForRecording();

    /// <summary>Streams a file through the analysis.</summary>
    /// <param name="window">A power of two from 1,024 to 32,768, in samples at 44.1 or 48 kHz; at other rates it keeps about that duration.</param>
    /// <param name="hop">The samples from frame to frame, scaled like the window.</param>
    /// <param name="warn">Told when the recording is cut off, damaged or too short.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <exception cref="InputException">The file cannot be read as audio, or gives more than eight million frames.</exception>
    public static RecordingAnalysis Of(string path, int window = AudioAnalyzer.DefaultWindow, int hop = AudioAnalyzer.DefaultHop, Action<string>? warn = null, Action<double>? progress = null) =>
        Of(path, window, hop, warn, progress, observe: null);

    /// <summary>The middle of a frame's window.</summary>
    public double SecondsOf(int frame) => firstSeconds + (frame * HopSeconds);

    /// <summary>A frame's twelve pitch classes, C first, the largest 1; zeros for silence.</summary>
    public ReadOnlySpan<float> ChromaOf(int frame) => chroma[frame];

    /// <param name="observe">Sees the analyzer at every frame.</param>
    internal static RecordingAnalysis Of(string path, int window, int hop, Action<string>? warn, Action<double>? progress, Action<AudioAnalyzer>? observe)
    {
        RecordingAnalysis result = new();
        result.Seconds = Stream(path, window, hop, warn, progress, analyzer =>
        {
            if (result.Roughness.Length == MostFrames)
            {
                throw new InputException(path, $"the recording gives more than {MostFrames:N0} frames; use a longer hop");
            }

            result.Add(analyzer);
            observe?.Invoke(analyzer);
        });
        return result;
    }

    /// <summary>Shows the analyzer at every frame and keeps nothing. Returns the recording's length in seconds.</summary>
    internal static double Stream(string path, int window, int hop, Action<string>? warn, Action<double>? progress, Action<AudioAnalyzer> observe)
    {
        using var reader = AudioReader.Open(path, warn);
        using AudioAnalyzer analyzer = new(reader.SampleRate, window, hop);
        float[] left = new float[4096], right = new float[left.Length];
        for (int frames; (frames = reader.ReadStereo(left, right)) > 0; progress?.Invoke(reader.Progress))
        {
            for (int done = 0, count; done < frames; done += count)
            {
                count = Math.Min(frames - done, analyzer.SamplesUntilHop);
                if (analyzer.Push(left.AsSpan(done, count), reader.Channels == 1 ? [] : right.AsSpan(done, count), count) && analyzer.IsWindowFull)
                {
                    observe(analyzer);
                }
            }
        }

        if (!analyzer.IsWindowFull)
        {
            warn?.Invoke($"{path}: the recording is shorter than one window of {analyzer.WindowSamples} samples");
        }

        return reader.SecondsRead;
    }

    /// <summary>The sections between the clear minima of a smoothed roughness curve.</summary>
    internal List<Segment> Segments(float[] smoothed, double shortestSeconds)
    {
        int[] edges = smoothed.Length == 0 ? [] : [0, .. RoughnessCurve.Cuts(smoothed, (int)Math.Min(smoothed.Length, Math.Ceiling(shortestSeconds / HopSeconds))), smoothed.Length];
        return [.. edges.Zip(edges.Skip(1), (start, end) =>
            new Segment(start == 0 ? 0 : SecondsOf(start), end == smoothed.Length ? Seconds : SecondsOf(end), Roughness[start..end].ToArray().Average(), Roughness[start..end].ToArray().Max()))];
    }

    private void Add(AudioAnalyzer analyzer)
    {
        if (Roughness.Length == 0)
        {
            (firstSeconds, HopSeconds) = (analyzer.CentreSeconds, analyzer.HopSamples / analyzer.SampleRate);
        }

        latest.TakeReadingsOf(analyzer);
        foreach (ReadingLog log in Logs)
        {
            log.Add(latest);
        }

        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            heights[pitchClass] += latest.Chroma[pitchClass] * HopSeconds;
        }
    }
}

internal readonly record struct Segment(double StartSeconds, double EndSeconds, float MeanRoughness, float PeakRoughness);
