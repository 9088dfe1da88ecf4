namespace RealtimeAnalysis.Engine.Events;

/// <summary>
/// Puts events in order of time, keeping the order of those on one sample. A host hands over one list for notes and one
/// for each parameter, each in order already, so neighbouring runs are merged until one is left: n log k for k lists.
/// </summary>
internal static class EventOrder
{
    /// <param name="scratch">As long as <paramref name="events"/>.</param>
    public static void Sort(Span<EngineEvent> events, Span<EngineEvent> scratch)
    {
        for (int merges = 2; merges > 1;)
        {
            merges = 0;
            for (int start = 0, end; start < events.Length; start = end, merges++)
            {
                int middle = EndOfRun(events, start);
                end = EndOfRun(events, middle);
                events[start..middle].CopyTo(scratch);
                Merge(scratch[..(middle - start)], events[start..end]);
            }
        }
    }

    private static int EndOfRun(ReadOnlySpan<EngineEvent> events, int start)
    {
        int end = Math.Min(start + 1, events.Length);
        while (end < events.Length && events[end - 1].Sample <= events[end].Sample)
        {
            end++;
        }

        return end;
    }

    /// <param name="both">Has the second run at its end, and gets the result.</param>
    private static void Merge(ReadOnlySpan<EngineEvent> first, Span<EngineEvent> both)
    {
        for (int taken = 0, second = first.Length, at = 0; taken < first.Length; at++)
        {
            bool isSecondEarlier = second < both.Length && both[second].Sample < first[taken].Sample;
            both[at] = isSecondEarlier ? both[second++] : first[taken++];
        }
    }
}
