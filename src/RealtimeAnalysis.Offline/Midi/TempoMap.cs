namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Converts between ticks and seconds.</summary>
internal sealed class TempoMap
{
    private const double DefaultSecondsPerBeat = 0.5;

    private readonly List<long> ticks = [0];
    private readonly List<double> seconds;
    private readonly List<double> secondsPerTick;

    /// <param name="division">The header's word: ticks a beat or, with its top bit set, SMPTE frames a second and ticks a frame.</param>
    /// <param name="startSeconds">The time of tick 0.</param>
    public TempoMap(int division, IEnumerable<MidiFileEvent> events, double startSeconds = 0)
    {
        seconds = [startSeconds];
        if (division >= 0x8000)
        {
            int framesPerSecond = 256 - (division >> 8);
            secondsPerTick = [1 / ((framesPerSecond == 29 ? 30 / 1.001 : framesPerSecond) * (division & 0xFF))];
            return;
        }

        secondsPerTick = [DefaultSecondsPerBeat / division];
        foreach (MidiFileEvent change in events.Where(each => each.IsMeta && each.Data1 == MidiFileEvent.TempoType).OrderBy(each => each.Tick))
        {
            if (change.Payload.Span is [var high, var middle, var low, ..] && (high | middle | low) != 0)
            {
                double pace = ((high << 16) | (middle << 8) | low) * 1e-6 / division;
                if (change.Tick > ticks[^1])
                {
                    seconds.Add(SecondsAt(change.Tick));
                    ticks.Add(change.Tick);
                    secondsPerTick.Add(pace);
                }

                secondsPerTick[^1] = pace;
            }
        }
    }

    public double SecondsAt(long tick)
    {
        int span = SpanOf(ticks.BinarySearch(tick));
        return seconds[span] + ((tick - ticks[span]) * secondsPerTick[span]);
    }

    /// <summary>The nearest tick.</summary>
    public long TickAt(double time)
    {
        int span = SpanOf(seconds.BinarySearch(time));
        return ticks[span] + (long)Math.Round((time - seconds[span]) / secondsPerTick[span]);
    }

    private static int SpanOf(int found) => found >= 0 ? found : Math.Max(0, ~found - 1);
}
