using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Roughness;

namespace RealtimeAnalysis.Offline.Recordings;

/// <summary>The roughness, beats and chroma of a whole recording, frame by frame, by the analysis that runs live.</summary>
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

    private readonly ReadingLog roughness, chroma, noisiness, beats;
    private readonly Queue<Twelve<float>> waiting = [];
    private readonly double[] heights = new double[12];
    private Frame latest;
    private double firstSeconds;

    private RecordingAnalysis()
    {
        roughness = Logs.First(log => log.Reading.Name == "roughness");
        chroma = Logs.First(log => log.Reading.Name == "chroma");
        noisiness = Logs.First(log => log.Reading.Name == "noisiness");
        beats = Logs.First(log => log.Reading.Name == "beats");
    }

    /// <summary>The length of the recording.</summary>
    public double Seconds { get; private set; }

    /// <summary>The time from one frame to the next.</summary>
    public double HopSeconds { get; private set; }

    /// <summary>Vassilakis' roughness of each frame. A recording shorter than a window has no frames.</summary>
    public ReadOnlySpan<float> Roughness => roughness.Numbers;

    /// <summary>For each pitch class, C first, the seconds that its notes sound; with plain peaks, its chroma summed over time.</summary>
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
        With(PartialMethod.Resolved, path, window, hop, warn, progress);

    /// <summary>The same, with a choice of how partials are found.</summary>
    public static RecordingAnalysis With(PartialMethod partials, string path, int window, int hop, Action<string>? warn, Action<double>? progress) =>
        Of(new RecordingStream(path, partials, warn, progress) { Window = window, Hop = hop }, observe: null);

    /// <summary>The middle of a frame's window.</summary>
    public double SecondsOf(int frame) => firstSeconds + (frame * HopSeconds);

    /// <summary>A frame's twelve pitch classes, C first, the largest 1; zeros for silence.</summary>
    public ReadOnlySpan<float> ChromaOf(int frame) => chroma[frame];

    /// <summary>The share of a frame's power that was left out as noise, from 0 to 1.</summary>
    public float NoisinessOf(int frame) => noisiness[frame][0];

    /// <summary>A frame's strongest beats, the strongest first.</summary>
    public ReadOnlySpan<Beat> BeatsOf(int frame) => MemoryMarshal.Cast<float, Beat>(beats[frame]);

    /// <param name="observe">Sees the analyzer at every hop.</param>
    internal static RecordingAnalysis Of(RecordingStream stream, Action<AudioAnalyzer>? observe)
    {
        RecordingAnalysis result = new();
        result.Seconds = stream.Run(Hop, analyzer => result.Read(analyzer, analyzer.ReadingSeconds + (analyzer.SecondsBetweenReadings / 2)));
        result.Complete(double.PositiveInfinity);
        return result;

        void Hop(AudioAnalyzer analyzer)
        {
            if (result.Roughness.Length + result.waiting.Count >= MostFrames)
            {
                throw new InputException(stream.Path, $"the recording gives more than {MostFrames:N0} frames; use a longer hop");
            }

            result.Begin(analyzer);
            observe?.Invoke(analyzer);
        }
    }

    /// <summary>The sections between the clear minima of a smoothed roughness curve.</summary>
    internal List<Segment> Segments(float[] smoothed, double shortestSeconds)
    {
        int[] edges = smoothed.Length == 0 ? [] : [0, .. RoughnessCurve.Cuts(smoothed, (int)Math.Min(smoothed.Length, Math.Ceiling(shortestSeconds / HopSeconds))), smoothed.Length];
        return [.. edges.Zip(edges.Skip(1), (start, end) =>
            new Segment(start == 0 ? 0 : SecondsOf(start), end == smoothed.Length ? Seconds : SecondsOf(end), Roughness[start..end].ToArray().Average(), Roughness[start..end].ToArray().Max()))];
    }

    /// <summary>A frame has its chroma at once, and waits for the reading that describes its moment.</summary>
    private void Begin(AudioAnalyzer analyzer)
    {
        if (HopSeconds == 0)
        {
            (firstSeconds, HopSeconds) = (analyzer.CentreSeconds, analyzer.HopSamples / analyzer.SampleRate);
        }

        Twelve<float> copy = default;
        analyzer.Chroma.CopyTo(copy);
        waiting.Enqueue(copy);
    }

    private void Read(AudioAnalyzer analyzer, double untilSeconds)
    {
        latest.TakeReadingsOf(analyzer);
        analyzer.PitchClasses.CopyTo(latest.Heights);
        Complete(untilSeconds);
    }

    private void Complete(double untilSeconds)
    {
        while (SecondsOf(Roughness.Length) < untilSeconds && waiting.TryDequeue(out latest.Chroma))
        {
            foreach (ReadingLog log in Logs)
            {
                log.Add(latest);
            }

            for (int pitchClass = 0; pitchClass < 12; pitchClass++)
            {
                heights[pitchClass] += latest.Heights[pitchClass] * HopSeconds;
            }
        }
    }
}

internal readonly record struct Segment(double StartSeconds, double EndSeconds, float MeanRoughness, float PeakRoughness);
