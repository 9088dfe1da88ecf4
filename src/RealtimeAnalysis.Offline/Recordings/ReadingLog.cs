using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Frames;

namespace RealtimeAnalysis.Offline.Recordings;

/// <summary>One reading through a whole recording. It takes far less room than the frames would.</summary>
internal sealed class ReadingLog(Reading reading)
{
    private readonly List<float> numbers = [];
    private readonly List<int> ends = [];

    public Reading Reading => reading;

    /// <summary>Each frame's numbers, one frame after another.</summary>
    public ReadOnlySpan<float> Numbers => CollectionsMarshal.AsSpan(numbers);

    public ReadOnlySpan<float> this[int frame] => Numbers[(frame == 0 ? 0 : ends[frame - 1])..ends[frame]];

    /// <summary>An empty log for each reading that recordings have.</summary>
    public static ReadingLog[] ForRecording() =>
        [.. Readings.All.ToArray().Where(each => each.IsInRecordings).Select(each => new ReadingLog(each))];

    public void Add(in Frame frame)
    {
        numbers.AddRange(reading.Of(frame, stackalloc float[Reading.MostNumbers]));
        ends.Add(numbers.Count);
    }
}
