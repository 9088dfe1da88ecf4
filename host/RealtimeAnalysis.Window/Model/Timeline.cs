using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Window.Model;

/// <summary>One frame of the roughness trace.</summary>
internal readonly record struct TracePoint(double Seconds, float Roughness, float Average, float Noisiness, bool StartsSection);

/// <summary>The recent past, in memory of a fixed size: the oldest frame makes room for the newest.</summary>
internal sealed class Timeline
{
    /// <summary>About 22 seconds at the usual hop.</summary>
    public const int Capacity = 1024;

    public const int Bands = SpectrumBands.Count;
    public const int TrailLength = 24;

    // Antunes and others smooth over 20 frames and cut at the local minima.
    private const int AverageFrames = 20;

    // About two seconds, which is also how long a mark takes to appear.
    private const int ShortestSectionFrames = 90;

    private const double TrailStepSeconds = 0.2;

    // A quarter of a second. By single frames, the lit triad would flicker too fast to read.
    private const float ChromaFrames = 12;

    private readonly TracePoint[] points = new TracePoint[Capacity];
    private readonly byte[] levels = new byte[Capacity * Bands];
    private readonly Beat[][] beats = new Beat[Capacity][];
    private readonly Queue<TonnetzDiagrams> trail = new(TrailLength);
    private readonly float[] recentChroma = new float[12];
    private double trailSeconds;
    private long markedFrame;

    /// <summary>The number of the oldest frame that is kept.</summary>
    public long First { get; private set; }

    /// <summary>The number that the next frame gets.</summary>
    public long End { get; private set; }

    /// <summary>Earlier diagrams, the oldest first.</summary>
    public IReadOnlyCollection<TonnetzDiagrams> Trail => trail;

    public ReadOnlySpan<float> RecentChroma => recentChroma;

    public TracePoint this[long frame] => points[frame % Capacity];

    /// <summary>A frame's spectrum from the lowest band up, 0 being silence and 255 the loudest.</summary>
    public ReadOnlySpan<byte> SpectrumOf(long frame) => levels.AsSpan((int)(frame % Capacity) * Bands, Bands);

    public ReadOnlySpan<Beat> BeatsOf(long frame) => beats[frame % Capacity];

    public void Add(in Frame latest)
    {
        AddToTrace(latest);
        AddToTrail(latest.Seconds, latest.Diagrams);
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            recentChroma[pitchClass] += (latest.Chroma[pitchClass] - recentChroma[pitchClass]) / ChromaFrames;
        }
    }

    public void Clear()
    {
        First = End;
        trail.Clear();
        Array.Clear(recentChroma);
    }

    private void AddToTrace(in Frame latest)
    {
        First = Math.Max(First, End + 1 - Capacity);
        long from = Math.Max(First, End + 1 - AverageFrames);
        float sum = latest.Roughness;
        for (long frame = from; frame < End; frame++)
        {
            sum += this[frame].Roughness;
        }

        points[End % Capacity] = new TracePoint(latest.Seconds, latest.Roughness, sum / (End + 1 - from), latest.Noisiness, StartsSection: false);
        beats[End % Capacity] = latest.Beats.ToArray();
        ((ReadOnlySpan<byte>)latest.Spectrum).CopyTo(levels.AsSpan((int)(End % Capacity) * Bands, Bands));
        End++;
        if (End % AverageFrames == 0)
        {
            MarkSections();
        }
    }

    private void AddToTrail(double seconds, in TonnetzDiagrams diagrams)
    {
        if (Math.Abs(seconds - trailSeconds) >= TrailStepSeconds)
        {
            trailSeconds = seconds;
            if (trail.Count == TrailLength)
            {
                trail.Dequeue();
            }

            trail.Enqueue(diagrams);
        }
    }

    /// <summary>Cuts the visible curve as a whole piece is cut. A mark stays once it is set, so that none jumps about.</summary>
    private void MarkSections()
    {
        float[] curve = new float[End - First];
        for (int at = 0; at < curve.Length; at++)
        {
            curve[at] = this[First + at].Average;
        }

        foreach (long frame in RoughnessCurve.Cuts(curve, ShortestSectionFrames).Select(cut => First + cut).Where(frame => frame >= markedFrame + ShortestSectionFrames))
        {
            (points[frame % Capacity], markedFrame) = (this[frame] with { StartsSection = true }, frame);
        }
    }
}
