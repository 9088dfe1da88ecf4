using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Host.Tests;

public sealed class TimelineTests
{
    private readonly Timeline timeline = new();

    [Fact]
    public void AQuietBarStartsASectionAndOldFramesMakeRoom()
    {
        const int Quietest = 2500;
        for (int frame = 0; frame < 3000; frame++)
        {
            timeline.Add(new Frame { Seconds = frame / 47.0, Roughness = Math.Min(1, Math.Abs(frame - Quietest) / 50f) });
        }

        Assert.Equal((3000 - Timeline.Capacity, 3000), (timeline.First, timeline.End));
        Assert.Equal(Enumerable.Range(11, 20).Average() / 50, timeline[Quietest + 30].Average, 4);

        // The average of 20 frames lags by half of them.
        Assert.InRange(Assert.Single(Enumerable.Range((int)timeline.First, Timeline.Capacity), frame => timeline[frame].StartsSection), Quietest + 9, Quietest + 10);
    }

    [Fact]
    public void AStrayFrameLightsNoOtherTriadButAHeldChordDoes()
    {
        Assert.Equal(new Triad(0, IsMinor: false), Hear(40, 0, 4, 7));
        Assert.Equal(new Triad(0, IsMinor: false), Hear(2, 2, 5, 9));
        Assert.Equal(new Triad(2, IsMinor: true), Hear(12, 2, 5, 9));
        Assert.Null(Hear(20));
    }

    private Triad? Hear(int frames, params int[] pitchClasses)
    {
        Frame frame = default;
        Array.ForEach(pitchClasses, pitchClass => frame.Chroma[pitchClass] = 1);
        for (int count = 0; count < frames; count++)
        {
            timeline.Add(frame);
        }

        return new Moment(frame, timeline.RecentChroma, hasPoints: true).Triad;
    }
}
